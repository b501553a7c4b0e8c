#!/bin/sh
set -e
git init -q "$1/git"
git --git-dir="$1/git/.git" --work-tree=. add lab handout
git --git-dir="$1/git/.git" diff --cached --stat --patch | cksum
rm -rf "$1/git"
