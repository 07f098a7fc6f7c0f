#!/bin/sh
# ebuttons. This file is a launcher followed by an archive of Deno and the program, which the first
# run unpacks into the cache.
id=@ID@

# Unpacks beside the final name and then renames, so that a folder of that name is always whole.
unpack() {
  [ -d "$1" ] || (umask 077 && mkdir -p "$1") || return 1
  draft=$(mktemp -d "$1/unpacking.XXXXXX") || return 1
  trap 'rm -rf "$draft"; exit 1' HUP INT TERM
  if tail -c +@OFFSET@ "$0" | tar -xzf - -C "$draft" --no-same-owner && [ -x "$draft/deno" ]; then
    env --block-signal=USR1 true && : >"$draft/env-blocks-signals"
    [ -d "$1/$id" ] && [ ! -x "$1/$id/deno" ] && rm -rf "${1:?}/$id"
    mv -T "$draft" "$1/$id"
  fi
  rm -rf "$draft"
  trap - HUP INT TERM
  [ -x "$1/$id/deno" ] || return 1
  in_use=$(readlink /proc/[0-9]*/exe)
  for old in "$1"/build-*; do
    case $old$in_use in
      "$1/$id"* | *"/${old##*/}/deno"*) ;;
      *) rm -rf "$old" ;;
    esac
  done
  find "$1" -maxdepth 1 -name 'unpacking.*' -mmin +60 -exec rm -rf {} +
  return 0
}

# A shared folder will do only if it is ours alone.
is_ours() {
  # shellcheck disable=SC3067 # Every sh on Linux has -O.
  [ ! -L "$1" ] && [ -d "$1" ] && [ -O "$1" ]
}

case $XDG_CACHE_HOME in
  /*) cache=$XDG_CACHE_HOME/ebuttons ;;
  *) cache=${HOME:-/nonexistent}/.cache/ebuttons ;;
esac
if [ ! -x "$cache/$id/deno" ]; then
  spare=${TMPDIR:-/tmp}/ebuttons-cache-$(id -u)
  if is_ours "$spare" && [ -x "$spare/$id/deno" ]; then
    cache=$spare
  elif ! unpack "$cache" 2>/dev/null; then
    mkdir -m 700 "$spare" 2>/dev/null
    if ! is_ours "$spare" || ! unpack "$spare" 2>/dev/null; then
      echo "ebuttons: cannot unpack into $cache or $spare." \
        "Free 110 MB there, or set XDG_CACHE_HOME to a folder where programs may run." >&2
      exit 1
    fi
    cache=$spare
  fi
fi

# Emacs gets the user's own values back: see src/emacs/launch.ts.
export EBUTTONS_SAVED_DENO_DIR="$DENO_DIR" DENO_DIR="$cache/$id/deno-cache"
export EBUTTONS_SAVED_DENO_NO_UPDATE_CHECK="$DENO_NO_UPDATE_CHECK" DENO_NO_UPDATE_CHECK=1
export EBUTTONS_SAVED_DENO_NO_PACKAGE_JSON="$DENO_NO_PACKAGE_JSON" DENO_NO_PACKAGE_JSON=1
set -- "$cache/$id/deno" run @DENO_FLAGS@ "$cache/$id/main.js" "$@"

# The program needs these blocked from its start, and would otherwise start a second time to get that.
case $cache in
  *=*) ;;
  *) [ -e "$cache/$id/env-blocks-signals" ] && exec env --block-signal=HUP,INT,TERM,USR1,CHLD "$@" ;;
esac
exec "$@"
