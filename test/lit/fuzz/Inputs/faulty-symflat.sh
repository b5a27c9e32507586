#!/usr/bin/env bash
# Stands in for symflat: writes its input, edited by the sed script in $EDIT.
source=$1
while [[ $1 != -o ]]; do shift; done
sed -E "$EDIT" "$source" >"$2"
