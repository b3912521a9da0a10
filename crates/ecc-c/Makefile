# `make install` builds libecc_codes and installs it. `make check` tests an installed copy.
PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
CARGO ?= cargo
BUILD ?= $(abspath ../../target/c)
VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' ../../Cargo.toml)

ifeq ($(shell uname),Darwin)
SHARED := libecc_codes.dylib
SONAME := libecc_codes.1.dylib
NAMING := -Wl,-install_name,$(LIBDIR)/$(SONAME)
else
SHARED := libecc_codes.so
SONAME := $(SHARED).1
NAMING := -Wl,-soname,$(SONAME)
endif

.PHONY: all install check

all:
	$(CARGO) rustc --quiet --release --package ecc-c --target-dir '$(BUILD)' -- -C strip=symbols -C 'link-arg=$(NAMING)'

install: all
	install -d '$(DESTDIR)$(LIBDIR)/pkgconfig' '$(DESTDIR)$(PREFIX)/include/ecc-codes'
	install -m 644 include/*.h '$(DESTDIR)$(PREFIX)/include/ecc-codes'
	install -m 644 '$(BUILD)/release/libecc_codes.a' '$(DESTDIR)$(LIBDIR)'
	install -m 755 '$(BUILD)/release/$(SHARED)' '$(DESTDIR)$(LIBDIR)/$(SONAME)'
	ln -sf $(SONAME) '$(DESTDIR)$(LIBDIR)/$(SHARED)'
	sed -e 's|@PREFIX@|$(PREFIX)|' -e 's|@LIBDIR@|$(LIBDIR)|' -e 's|@VERSION@|$(VERSION)|' \
		ecc-codes.pc.in >'$(DESTDIR)$(LIBDIR)/pkgconfig/ecc-codes.pc'

check:
	$(MAKE) install PREFIX='$(BUILD)/prefix'
	tests/check '$(BUILD)/prefix'
