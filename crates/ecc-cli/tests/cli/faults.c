/* Preloaded into `ecc` to play a failing machine. FAULT is a letter and two numbers:
 *   u A B  reads that touch bytes A to B of the file "data" fail, as do writes to part of a page
 *          there. A page that is written whole is good again
 *   r A B  the same, for A pages in a thousand, scattered by the seed B
 *   k A 0  write number A is half done, and the process is killed
 *   f A 0  from write number A on, the disk is full
 *   K A 0  the process is killed before step number A: a write, sync, rename, link, removal, new
 *          folder, length or date
 *   E A 0  that step fails
 *   F A 0  that step fails, and so do all later ones
 *   n 0 0  reads of "data" fail as on a network that is gone
 *   c A 0  after read number A of "data", something else changes its first byte
 *   s A B  write number A is interrupted by signal B
 *   q 0 0  closing a file that was written fails
 *   y 0 0  syncing fails
 *   x 0 0  as on exFAT, there are no hard links, owners or modes; and no holes,
 *          which fill the disk, in nameless files */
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

static char kind, is_scattered;
static long first, second;
static atomic_long reads, writes, steps;

#define PAGE 4096
static char rewritten[1 << 16];

__attribute__((constructor)) static void configure(void) {
    sscanf(getenv("FAULT"), "%c %ld %ld", &kind, &first, &second);
    if (kind == 'r') kind = 'u', is_scattered = 1;
}

static int is_data(int fd) {
    struct stat named, opened;
    return !stat("data", &named) && !fstat(fd, &opened) && named.st_ino == opened.st_ino;
}

static int is_bad(long page) {
    if (is_scattered) {
        unsigned long long mixed = (page + 1 + (second << 20)) * 0x9e3779b97f4a7c15ULL;
        mixed = (mixed ^ mixed >> 29) * 0xbf58476d1ce4e5b9ULL;
        return (long)(mixed >> 32) % 1000 < first && !rewritten[page];
    }
    return page * PAGE < second && (page + 1) * PAGE > first && !rewritten[page];
}

static int touches_bad_page(off64_t offset, size_t len) {
    for (long page = offset / PAGE; page * PAGE < offset + (long)len; page++)
        if (is_bad(page)) return 1;
    return 0;
}

static int refuse(int error) {
    errno = error;
    return -1;
}

static int step_fails(void) {
    long number = steps++;
    if (kind == 'K' && number == first) kill(getpid(), SIGKILL);
    return (kind == 'E' && number == first) || (kind == 'F' && number >= first);
}

#define STEP(...) (step_fails() ? refuse(EIO) : syscall(__VA_ARGS__))

int rename(const char *from, const char *to) {
    return STEP(SYS_renameat2, AT_FDCWD, from, AT_FDCWD, to, 0);
}

int unlink(const char *path) {
    return STEP(SYS_unlinkat, AT_FDCWD, path, 0);
}

int mkdir(const char *path, mode_t mode) {
    return STEP(SYS_mkdirat, AT_FDCWD, path, mode);
}

int ftruncate64(int fd, off64_t len) {
    return STEP(SYS_ftruncate, fd, len);
}

int futimens(int fd, const struct timespec times[2]) {
    return STEP(SYS_utimensat, fd, NULL, times, 0);
}

ssize_t pread64(int fd, void *bytes, size_t len, off64_t offset) {
    if (kind == 'n' && is_data(fd)) return refuse(ESTALE);
    if (kind == 'u' && is_data(fd) && touches_bad_page(offset, len)) {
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
    long number = writes++, end = offset + len;
    struct stat file;
    if (kind == 'u' && is_data(fd)) {
        if ((offset % PAGE && is_bad(offset / PAGE)) || (end % PAGE && is_bad(end / PAGE)))
            return refuse(EIO);
        for (long page = offset / PAGE; page * PAGE < end; page++) rewritten[page] = 1;
    }
    if (kind == 'x' && !fstat(fd, &file) && !file.st_nlink && offset > file.st_size)
        return refuse(ENOSPC);
    if (kind == 's' && number == first) {
        kill(getpid(), second);
        sleep(2);
    }
    if (kind == 'k' && number == first) {
        syscall(SYS_pwrite64, fd, bytes, len / 2, offset);
        kill(getpid(), SIGKILL);
    }
    if (kind == 'f' && number >= first) {
        errno = ENOSPC;
        return -1;
    }
    return STEP(SYS_pwrite64, fd, bytes, len, offset);
}

ssize_t write(int fd, const void *bytes, size_t len) {
    struct stat file;
    if ((kind == 'k' || kind == 'f') && fd > 2 && !fstat(fd, &file) && S_ISREG(file.st_mode)) {
        ssize_t written = pwrite64(fd, bytes, len, lseek(fd, 0, SEEK_CUR));
        if (written > 0) lseek(fd, written, SEEK_CUR);
        return written;
    }
    return syscall(SYS_write, fd, bytes, len);
}

int close(int fd) {
    struct stat file;
    int was_written = (fcntl(fd, F_GETFL) & O_ACCMODE) != O_RDONLY && !fstat(fd, &file) &&
                      S_ISREG(file.st_mode) && file.st_size > 0;
    int outcome = syscall(SYS_close, fd);
    return kind == 'q' && was_written ? refuse(EDQUOT) : outcome;
}

int fsync(int fd) {
    return kind == 'y' ? refuse(EIO) : STEP(SYS_fsync, fd);
}

int linkat(int from_folder, const char *from, int to_folder, const char *to, int flags) {
    return kind == 'x' ? refuse(EPERM) : STEP(SYS_linkat, from_folder, from, to_folder, to, flags);
}

int fchmod(int fd, mode_t mode) {
    return kind == 'x' ? refuse(EPERM) : syscall(SYS_fchmod, fd, mode);
}

int fchown(int fd, uid_t owner, gid_t group) {
    return kind == 'x' ? refuse(EPERM) : syscall(SYS_fchown, fd, owner, group);
}
