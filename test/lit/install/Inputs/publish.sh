#!/usr/bin/env bash
# Usage: publish.sh CHECKOUT REPOSITORY
# Makes a git repository of the checkout's files, committed or not.
set -eu
mkdir "$2"
cp -r "$1"/{CMakeLists.txt,README.md,cmake,docs,examples,include,lib,tools} "$2"
cd "$2"
git init --quiet --initial-branch=main
git add .
git -c user.name=test -c user.email=test@example.invalid -c commit.gpgsign=false \
  commit --quiet --message=symflat
