#!/bin/sh
# Archives as the usual tools write them, and as they should not be.
. tests/lib.sh
if ! command -v python3 >/dev/null || ! command -v zip >/dev/null; then
    echo "skip archives: python3 and zip, which write them, are not installed"
    exit
fi

LONG=$(printf 'a-long-folder-name-%s/' 1 2 3 4 5 6 7)Zoë
gradeAll() {
    rubric "$STAGE_4_ONLY; s/^checker = 10/checker = 0/"
    exits 0 heaplab grade class/* --rubric rubric.txt -o results/
    cp results/marks.csv marks
}

everyWriter() {
    submit "work/$LONG" heapmgr4.c
    # Long enough for many blocks, with bytes that do not compress and runs that do.
    python3 -c 'import random; random.seed(1); print("/*", random.randbytes(90000).hex(), "=" * 70000, "*/")' >>"work/$LONG/heapmgr4.c"
    mkdir class
    zip -qr class/deflated.zip work
    zip -qr0 class/stored.zip work
    zip -qr -fz class/zip64.zip work
    zip -qr - work | cat >class/streamed.zip
    for format in gnu pax ustar; do
        tar --format=$format -cf class/$format.tar work
    done
    tar -czf class/gzipped.tar.gz work
    { head -c 5000 class/gnu.tar | gzip -1; tail -c +5001 class/gnu.tar | gzip -9; } >class/twoStreams.tgz
    cp class/deflated.zip class/misnamed.tar
    zip -qj class/nested.zip class/gzipped.tar.gz
    python3 - "work/$LONG/heapmgr4.c" <<'END'
import sys, tarfile, zipfile
with tarfile.open('class/pythonTar.tgz', 'w:gz', compresslevel=0) as archive:
    archive.add('work')
with zipfile.ZipFile('class/pythonZip.zip', 'w', zipfile.ZIP_DEFLATED) as archive:
    archive.comment = b'a comment'
    with archive.open('windows\\heapmgr4.c', 'w', force_zip64=True) as member:
        member.write(open(sys.argv[1], 'rb').read())
END
    gradeAll
    same "$(grep -c ',40,40,' marks)" 13
    for kept in results/sources/*; do
        cmp "$kept/heapmgr4.c" "work/$LONG/heapmgr4.c"
    done
}

nothingEscapes() {
    mkdir class temporary outside
    submit . heapmgr4.c
    python3 - <<'END'
import os, tarfile, zipfile
with zipfile.ZipFile('class/dots.zip', 'w') as archive:
    for name in ['../../../outside/x', os.getcwd() + '/outside/y', '..\\..\\..\\outside\\z', '../heapmgr4.c']:
        archive.writestr(zipfile.ZipInfo(name), open('heapmgr4.c').read())
with tarfile.open('class/links.tar', 'w') as archive:
    for name, target in [('door', '/outside'), ('heapmgr4.c', '/heapmgr4.c')]:
        link = tarfile.TarInfo(name)
        link.type, link.linkname = tarfile.SYMTYPE, os.getcwd() + target
        archive.addfile(link)
    archive.add('heapmgr4.c', 'door/w')
END
    export TMPDIR="$PWD/temporary"
    gradeAll
    same "$(find outside temporary -mindepth 1)" ""
    has marks '^dots,40,'
    has marks '^links,,'
    has err 'not graded: links: .*heapmgr4.c is a link'
}

unreadableIsNotZero() {
    submit class/fine heapmgr4.c
    (cd class/fine && zip -q -P secret ../locked.zip heapmgr4.c && zip -q -Z bzip2 ../method.zip heapmgr4.c && zip -q ../../whole.zip heapmgr4.c)
    head -c 900 whole.zip >class/cut.zip
    { head -c 500 whole.zip; printf 'XX'; tail -c +503 whole.zip; } >class/flipped.zip
    printf '7z\274\257\047\034' >class/seven.7z
    : >class/empty.zip
    head -c 300000000 /dev/zero | zip -q -1 class/bomb.zip -
    cp whole.zip class/deep.zip
    for _ in 1 2 3 4 5 6 7; do
        mv class/deep.zip inner.zip
        zip -q class/deep.zip inner.zip
    done
    gradeAll
    for reason in 'locked: .*needs a password' 'method: .*other than deflate' 'cut: .*cut short' 'flipped: .*damaged' \
        'seven: .*not a zip' 'empty: ' 'bomb: .*limit of 256MiB' 'deep: .*too many other archives'; do
        has err "not graded: $reason"
        has marks "^${reason%%:*},,,"
    done
    has marks '^fine,40,'
}

# refusesADownload COMMAND: that makes it from a run of zeros.
refusesADownload() {
    head -c 300000000 /dev/zero | "$@" >download
    exits 2 sh -c 'ulimit -v 100000; heaplab grade download -o results/'
    has err 'download unpacks to more than the limit'
    [ ! -e results ] || fail "it wrote results"
}

it everyWriter
it nothingEscapes
it unreadableIsNotZero
it refusesADownload gzip
it refusesADownload zip -q - -
