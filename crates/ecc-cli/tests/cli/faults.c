/* Preloaded into `ecc` to play a failing machine. FAULT is a letter and two numbers:
 *   u A B  reads that touch bytes A to B of the file "data" fail
 *   k A 0  write number A is half done, and the process is killed
 *   f A 0  from write number A on, the disk is full
 *   c A 0  after read number A of "data", something else changes its first byte */
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

static char kind;
static long first, second;
static atomic_long reads, writes;

__attribute__((constructor)) static void configure(void) {
    sscanf(getenv("FAULT"), "%c %ld %ld", &kind, &first, &second);
}

static int is_data(int fd) {
    struct stat named, opened;
    return !stat("data", &named) && !fstat(fd, &opened) && named.st_ino == opened.st_ino;
}

ssize_t pread64(int fd, void *bytes, size_t len, off64_t offset) {
    if (kind == 'u' && offset < second && offset + (long)len > first && is_data(fd)) {
        errno = EIO;
        return -1;
    }
    if (kind == 'c' && is_data(fd) && reads++ == first) {
        int writer = open("data", O_WRONLY);
        syscall(SYS_pwrite64, writer, "!", 1, 0);
        close(writer);
    }
    return syscall(SYS_pread64, fd, bytes, len, offset);
}

ssize_t pwrite64(int fd, const void *bytes, size_t len, off64_t offset) {
    long number = writes++;
    if (kind == 'k' && number == first) {
        syscall(SYS_pwrite64, fd, bytes, len / 2, offset);
        kill(getpid(), SIGKILL);
    }
    if (kind == 'f' && number >= first) {
        errno = ENOSPC;
        return -1;
    }
    return syscall(SYS_pwrite64, fd, bytes, len, offset);
}
