PREFIX ?= /usr/local
CARGO ?= cargo
VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
BINARY := $(or $(CARGO_TARGET_DIR),target)/release/vigrid
SHARE := $(DESTDIR)$(PREFIX)/share

BUILD_PACKAGES := gcc libc6-dev
RUN_PACKAGES := libx11-6 libx11-xcb1 libxcursor1 libxi6 libxkbcommon0 libxkbcommon-x11-0 \
	libwayland-client0
TEST_PACKAGES := xvfb xdotool xclip openbox weston mesa-vulkan-drivers libvulkan1 \
	fonts-dejavu-core desktop-file-utils ruby racket
BENCH_PACKAGES := vim-gtk3 xvfb python3-xlib fonts-dejavu-core

.PHONY: build run test bench install deb

build:
	@packaging/need $(BUILD_PACKAGES)
	$(CARGO) build --release --locked

run: build
	@packaging/need $(RUN_PACKAGES)
	$(BINARY) -f $(FILE)

test:
	@packaging/need $(BUILD_PACKAGES) $(RUN_PACKAGES) $(TEST_PACKAGES)
	$(CARGO) fmt --check
	$(CARGO) clippy --all-targets --locked -- -D warnings
	$(CARGO) test --locked
	desktop-file-validate packaging/linux/vigrid.desktop

bench: build
	@packaging/need $(RUN_PACKAGES) $(BENCH_PACKAGES)
	benches/large-file vim.gtk3 $(BINARY)
	benches/window "vim.gtk3 -g" $(BINARY)

# `cargo install` does not need this. It adds the desktop entry, the icon and the manual page.
install: $(BINARY)
	install -Dm755 $(BINARY) $(DESTDIR)$(PREFIX)/bin/vigrid
	install -Dm644 packaging/linux/vigrid.desktop $(SHARE)/applications/vigrid.desktop
	install -Dm644 packaging/linux/vigrid.metainfo.xml $(SHARE)/metainfo/vigrid.metainfo.xml
	install -Dm644 packaging/linux/vigrid.1 $(SHARE)/man/man1/vigrid.1
	install -Dm644 icons/vigrid.svg $(SHARE)/icons/hicolor/scalable/apps/vigrid.svg
	install -Dm644 LICENSE $(SHARE)/doc/vigrid/copyright

$(BINARY):
	$(MAKE) build

deb: build
	rm -rf target/deb
	$(MAKE) install DESTDIR=target/deb PREFIX=/usr
	mkdir target/deb/DEBIAN
	sed -e 's/@VERSION@/$(VERSION)/' -e "s/@ARCHITECTURE@/$$(dpkg --print-architecture)/" \
		-e "s/@DEPENDS@/$$(echo $(RUN_PACKAGES) | sed 's/ /, /g')/" \
		packaging/linux/control >target/deb/DEBIAN/control
	dpkg-deb --root-owner-group --build target/deb target
