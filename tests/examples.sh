#!/bin/sh
# Runs the commands in a Markdown page, here, and prints the page with the output of each
# ```console block brought up to date. Commands in a ```sh block only have to succeed.
# usage: tests/examples.sh PAGE

block=
while IFS= read -r line; do
    case $block:$line in
    :'```console' | :'```sh') block=${line#???} ;;
    *:'```') block= ;;
    console:'$ '*)
        printf '%s\n' "$line"
        output=$(sh -c "${line#??}" </dev/null) || exit
        line=$output
        ;;
    console:*) continue ;;
    sh:*) sh -c "$line" </dev/null >/dev/null || exit ;;
    esac
    printf '%s\n' "$line"
done <"$1"
