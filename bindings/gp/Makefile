# make install    builds the glue, and puts it and leverrier.gp in GPDIR

# Where the C library was installed. If it is not there, pkg-config looks in its own places.
PREFIX ?= /usr/local
# ~/gp is on gp's default path.
GPDIR ?= $(HOME)/gp
# The PARI that gp belongs to.
PARI_PREFIX ?= $(dir $(realpath $(shell command -v gp)))..
CFLAGS ?= -O2 -Wall

config := PKG_CONFIG_PATH="$(PREFIX)/lib/pkgconfig:$$PKG_CONFIG_PATH" pkg-config leverrier
glue := $(abspath $(GPDIR))/leverrier-gp.so

.PHONY: install uninstall

# PARI's own symbols come from the gp that loads the glue: linking libpari would load a second copy.
install:
	$(config) --print-errors --exists
	mkdir -p "$(GPDIR)"
	$(CC) $(CPPFLAGS) $(CFLAGS) -fPIC -shared -pthread -fno-strict-aliasing glue.c -o "$(glue)" \
	    -isystem "$(PARI_PREFIX)/include" $$($(config) --cflags --libs) $(LDFLAGS) \
	    -Wl,-rpath,"$$($(config) --variable=libdir)"
	sed 's|@GLUE@|$(glue)|' leverrier.gp.in > "$(GPDIR)/leverrier.gp"

uninstall:
	rm -f "$(glue)" "$(GPDIR)/leverrier.gp"
