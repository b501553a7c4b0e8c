#!/bin/sh
# tests/run.sh and tests/lib.sh themselves.
. tests/lib.sh

# countsAFailure LINE: in a suite, after a test that passes.
countsAFailure() {
    printf '. tests/lib.sh\nit true\n%s\n' "$1" >suite.sh
    exits 1 env -u TEST_ONLY -C "$ROOT" sh tests/run.sh "$PWD/suite.sh"
    has out '^1 passed, 1 failed$'
}

it countsAFailure 'fails() { false; true; }; it fails'
it countsAFailure 'fails() { printf unfinished; false; }; it fails'
it countsAFailure 'printf unfinished; exit 1'
