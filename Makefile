PREFIX ?= /usr/local
CARGO ?= cargo
VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
BINARY := $(or $(CARGO_TARGET_DIR),target)/release/vigrid
PEERS = $(shell benches/peers)/bin
SHARE := $(DESTDIR)$(PREFIX)/share

BUILD_PACKAGES := gcc libc6-dev
RUN_PACKAGES := libx11-6 libx11-xcb1 libxcursor1 libxi6 libxkbcommon0 libxkbcommon-x11-0 \
	libwayland-client0
TEST_PACKAGES := xvfb xdotool xclip openbox weston mesa-vulkan-drivers libvulkan1 \
	fonts-dejavu-core desktop-file-utils git universal-ctags hunspell-en-us \
	ruby racket libpython3-dev python3-venv python3-pynvim neovim-qt vim-gtk3 \
	gdb less dbus-daemon acl lua-lpeg hunspell-hu x11-xkb-utils uim-xim uim-byeoru
BENCH_PACKAGES := vim-gtk3 xvfb python3-xlib python3-msgpack fonts-dejavu-core \
	mesa-vulkan-drivers libvulkan1 ruby
CROSS_PACKAGES := rustc-web cargo-web rust-web-src gcc-mingw-w64-x86-64

PYTHON_TOOLS := target/python-tools
PYTHON_BENCHES = $(shell grep -ls '^\#!.*python' benches/*)
PYTHON_MODULE = $(wildcard assets/languages/python/*.py*)
PYTHON_TESTS = $(shell find tests -name '*.py')

# Debian's toolchain can build the standard library for other systems. It may be older than ours.
CROSS := RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 /usr/bin/cargo
CROSS_FLAGS := --locked --ignore-rust-version -Zbuild-std=std,panic_abort \
	--config 'profile.dev.panic="abort"' --config 'profile.dev.package."*".opt-level=0'

.PHONY: build run lint test record bench check-platforms windows icons install deb

build:
	@packaging/need $(BUILD_PACKAGES)
	$(CARGO) build --release --locked

run: build
	@packaging/need $(RUN_PACKAGES)
	$(BINARY) -f $(FILE)

$(PYTHON_TOOLS)/ready: .ci/python-tools.txt
	/usr/bin/python3 -m venv $(PYTHON_TOOLS)
	$(PYTHON_TOOLS)/bin/pip install --quiet --requirement $<
	touch $@

lint:
	@packaging/need $(BUILD_PACKAGES) python3-venv
	@$(MAKE) --silent $(PYTHON_TOOLS)/ready
	$(CARGO) fmt --check
	$(CARGO) clippy --all-targets --locked -- -D warnings
	$(PYTHON_TOOLS)/bin/ruff check --no-cache $(PYTHON_BENCHES) $(PYTHON_MODULE) $(PYTHON_TESTS)
	$(PYTHON_TOOLS)/bin/mypy --strict --scripts-are-modules --ignore-missing-imports \
		--cache-dir target/mypy $(PYTHON_BENCHES)
	$(PYTHON_TOOLS)/bin/mypy --strict --cache-dir target/mypy $(PYTHON_MODULE)

test: lint
	@packaging/need $(RUN_PACKAGES) $(TEST_PACKAGES)
	$(CARGO) test --locked
	desktop-file-validate packaging/linux/vigrid.desktop

# Asks $(VIM) for the results of the pages in $(CASES), or of all.
VIM ?= $(PEERS)/vim
record:
	VIM="$(VIM)" CASES="$(CASES)" $(CARGO) test --no-default-features --test cases -- --ignored record

bench: build
	@packaging/need $(RUN_PACKAGES) $(BENCH_PACKAGES)
	benches/engine $(BINARY)
	benches/engine $(BINARY) --growth
	benches/large-file $(PEERS)/vim $(BINARY)
	benches/editing $(PEERS)/vim $(BINARY)
	benches/latency $(BINARY)
	benches/scaling $(BINARY)
	benches/window "vim.gtk3 -g" $(BINARY) "$(BINARY) --renderer gpu"
	$(CARGO) bench --locked --bench painter
	$(CARGO) bench --locked --bench store
	benches/channels "$(PEERS)/vim -v" $(PEERS)/nvim "$(BINARY) -v"
	benches/rpc $(PEERS)/nvim $(BINARY)
	benches/scripts $(BINARY) --vim $(PEERS)/vim
	benches/languages vim.gtk3 $(BINARY)
	benches/python $(PEERS)/vim $(BINARY)
	benches/runtime $(BINARY) --load --long-line

# Links for Windows and type-checks for macOS. A check needs no C, so Lua's is left out.
check-platforms: windows
	CC=true AR=true $(CROSS) check $(CROSS_FLAGS) --target aarch64-apple-darwin

windows:
	@packaging/need $(CROSS_PACKAGES)
	mkdir -p target
	x86_64-w64-mingw32-windres -I packaging/windows packaging/windows/vigrid.rc target/resources.o
	$(CROSS) rustc $(CROSS_FLAGS) --target x86_64-pc-windows-gnu --bin vigrid -- \
		-C link-arg=$(CURDIR)/target/resources.o

# The icons for Windows and macOS are kept in the repository. This makes them anew from the SVG.
icons:
	@packaging/need librsvg2-bin imagemagick icnsutils
	mkdir -p target/icons
	for size in 16 32 48 256; do rsvg-convert -w $$size icons/vigrid.svg -o target/icons/$$size.png; done
	convert target/icons/*.png packaging/windows/vigrid.ico
	png2icns packaging/macos/vigrid.icns target/icons/*.png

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
