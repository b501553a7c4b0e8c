#!/bin/sh
# Runs the suites that have a name, or else the tests that have it. Run by `make test-one`.
# usage: tests/one.sh NAME SUITE...
name=$1
shift
[ "$name" ] || {
    echo 'name a test or a suite, as in: make test-one NAME=downloads' >&2
    exit 2
}

suites=
holders=
for suite; do
    case $suite in
    "$name" | */"$name" | */"$name".sh) suites="$suites $suite" ;;
    *.sh) grep -Eq "^ *it $name( |\$)" "$suite" && holders="$holders $suite" ;;
    *) TEST_LIST=yes "$suite" | grep -qx -- "$name" && holders="$holders $suite" ;;
    esac
done

# shellcheck disable=SC2086 # no suite has a space in its name
if [ "$suites" ]; then
    sh tests/run.sh $suites
elif [ "$holders" ]; then
    TEST_ONLY=$name sh tests/run.sh $holders
else
    echo "there is no test and no suite called $name" >&2
    exit 2
fi
