#!/bin/sh
# tests/run.sh and tests/lib.sh themselves.
. tests/lib.sh

# countsAFailure BODY: of a test that follows one which passes.
countsAFailure() {
    printf '. tests/lib.sh\nfails() { %s; }\nit true\nit fails\n' "$1" >suite.sh
    exits 1 env -u TEST_ONLY -C "$ROOT" sh tests/run.sh "$PWD/suite.sh"
    has out '^1 passed, 1 failed$'
}

it countsAFailure 'false; true'
it countsAFailure 'printf "an unfinished line"; false'
