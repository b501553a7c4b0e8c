#!/bin/sh
# make dist, install and uninstall.
. tests/lib.sh
unset MAKEFLAGS MAKELEVEL

worksWithTheSourceGone() {
    exits 0 make -s -C "$ROOT" dist BUILD="$PWD"
    tar -xzf heaplab-*.tar.gz
    exits 0 make -s -j2 -C heaplab-*/ "$QUICK_BUILD" install DESTDIR="$PWD/the stage" PREFIX=/opt/x
    submit ada heapmgr4.c
    rm -r heaplab-*
    PATH="$PWD/the stage/opt/x/bin:$PATH"
    same "$(command -v heaplab)" "$PWD/the stage/opt/x/bin/heaplab"

    exits 0 heaplab --version
    has out '^heaplab [0-9]+\.[0-9]+\.[0-9]+$'
    exits 0 heaplab matrix --counts 10 --sizes 10
    exits 0 heaplab run ada/heapmgr4.c Worst:10:10
    exits 0 heaplab check ada
    exits 0 heaplab view heapmgr5 Worst:10:10 -o page.html
    exits 0 heaplab profile heapmgr4 Worst:3000:100
    exits 0 heaplab diff ada --source
    exits 0 heaplab grade ada
    has out '40 of 100'
    exits 0 heaplab exec tuned -- ls
    exits 0 heaplab exec ada/heapmgr4.c -- ls
    exits 0 heaplab record -o ls.trace -- ls
    exits 0 heaplab kit kit
    exits 0 heaplab kit bundle --autolab

    exits 0 make -s -C "$ROOT" uninstall DESTDIR="$PWD/the stage" PREFIX=/opt/x
    same "$(find 'the stage' ! -type d)" ""
}

otherSystemsAreToldTheWayOut() {
    printf '#!/bin/sh\necho Darwin\n' >./uname
    chmod +x uname
    exits 2 env PATH="$PWD:$PATH" make -s -C "$ROOT"
    same "$(wc -l <err)" 1
    has err 'needs Linux.*WSL.*virtual machine'
}

it worksWithTheSourceGone
it otherSystemsAreToldTheWayOut
