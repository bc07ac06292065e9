# make            builds the shared and the static library
# make install    copies them, the header and leverrier.pc under PREFIX
# make header     generates include/leverrier.h from the Rust source

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
PROFILE ?= release
CARGO ?= cargo
CBINDGEN ?= cbindgen
CARGO_TARGET_DIR ?= ../../target
HEADER ?= include/leverrier.h

built := $(CARGO_TARGET_DIR)/$(PROFILE:dev=debug)/libleverrier_c
version := $(shell sed -n 's/^version = "\(.*\)"/\1/p' ../../Cargo.toml)
# As in build.rs.
soname := libleverrier.so.1

.PHONY: all install uninstall header
.NOTPARALLEL:

all:
	$(CARGO) build --package leverrier-c --profile $(PROFILE) --target-dir "$(CARGO_TARGET_DIR)"

# Builds only what is missing, since root may have no cargo.
install:
	test -f "$(built).so" || $(MAKE) all
	install -d "$(DESTDIR)$(LIBDIR)/pkgconfig" "$(DESTDIR)$(INCLUDEDIR)"
	install -m 644 $(HEADER) "$(DESTDIR)$(INCLUDEDIR)/leverrier.h"
	install -m 644 "$(built).a" "$(DESTDIR)$(LIBDIR)/libleverrier.a"
	install -m 755 "$(built).so" "$(DESTDIR)$(LIBDIR)/$(soname)"
	ln -sf $(soname) "$(DESTDIR)$(LIBDIR)/libleverrier.so"
	sed -e 's|@LIBDIR@|$(LIBDIR)|' -e 's|@INCLUDEDIR@|$(INCLUDEDIR)|' -e 's|@VERSION@|$(version)|' \
	    leverrier.pc.in > "$(DESTDIR)$(LIBDIR)/pkgconfig/leverrier.pc"

uninstall:
	rm -f "$(DESTDIR)$(INCLUDEDIR)/leverrier.h" "$(DESTDIR)$(LIBDIR)/pkgconfig/leverrier.pc" \
	    "$(DESTDIR)$(LIBDIR)/libleverrier.a" "$(DESTDIR)$(LIBDIR)/libleverrier.so" \
	    "$(DESTDIR)$(LIBDIR)/$(soname)"

header:
	$(CBINDGEN) --quiet --config cbindgen.toml --output "$(HEADER)" src/lib.rs
