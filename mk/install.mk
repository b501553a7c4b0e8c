## make install      into PREFIX (/usr/local), under DESTDIR if that is set
## make uninstall    remove that again
## make dist         pack the source as build/heaplab-VERSION.tar.gz

PREFIX ?= /usr/local
HOME_DIR = $(DESTDIR)$(PREFIX)/lib/heaplab
BIN_DIR = $(DESTDIR)$(PREFIX)/bin
MAN_DIR = $(DESTDIR)$(PREFIX)/share/man/man1
COMPLETION_DIR = $(DESTDIR)$(PREFIX)/share/bash-completion/completions

# heaplab compiles allocators, and makes kits, from its own source.
PRODUCT := Makefile README.md heapmgr.h testheapmgr.c $(wildcard heapmgr?) \
           chunk checker courses electives gnu lab mk handout docs
DEVELOPMENT := tests bench .ci .clang-format .clang-tidy .gitignore
DIST := $(BUILD)/heaplab-$(VERSION).tar.gz

.PHONY: install uninstall dist

# Laid out as a clone is, so that the program finds its files in the same way.
install: all
	mkdir -p "$(HOME_DIR)/build" "$(BIN_DIR)" "$(MAN_DIR)" "$(COMPLETION_DIR)"
	cp -R $(PRODUCT) "$(HOME_DIR)"
	cp -f $(BUILD)/heaplab $(BUILD)/lib*.* "$(HOME_DIR)/build"
	cp -R $(BUILD)/subject "$(HOME_DIR)/build"
	cp docs/heaplab.1 "$(MAN_DIR)"
	cp lab/commands/completion.sh "$(COMPLETION_DIR)/heaplab"
	ln -sf ../lib/heaplab/build/heaplab "$(BIN_DIR)/heaplab"

uninstall:
	rm -rf "$(HOME_DIR)"
	rm -f "$(BIN_DIR)/heaplab" "$(MAN_DIR)/heaplab.1" "$(COMPLETION_DIR)/heaplab"

dist:
	@mkdir -p $(BUILD)
	tar -czf $(DIST) --owner=0 --group=0 --exclude=node_modules \
	    --transform='s|^|heaplab-$(VERSION)/|' $(PRODUCT) $(DEVELOPMENT)
