#!/bin/bash -p
# ebuttons. This file is a launcher followed by an archive of Deno and the program, which the first
# run unpacks into the cache. Once that is done, the launcher starts no other process.
#
# It needs bash, since a plain sh cannot read the environment as it was given. With -p, bash runs no
# start-up file and takes no function or option from that environment.
[ -n "$BASH_VERSION" ] || exec bash -p "$0" "$@"

id=@ID@
files=(deno @FILES@)

# A home may be shared, so each machine leaves a file of this name in the builds that it starts.
host='' machine=''
{ read -r host </proc/sys/kernel/hostname; read -r machine </etc/machine-id; } 2>/dev/null
mark=used-on-${host//[^[:alnum:].-]/_}-$machine

# Records the user's signals, limits and environment for src/posix/inherited.ts, since bash and Deno
# both change them. The record is a list with % and & escaped, in pieces that a variable can hold.
record_inherited() {
  local LC_ALL=C IFS='&' parts record at
  mapfile -d '' parts </proc/self/status
  mapfile -d '' -O 1 parts </proc/self/limits
  mapfile -d '' -O 2 parts </proc/self/environ
  parts=("${parts[@]//%/%25}")
  record="${parts[*]//&/%26}"
  # An empty piece marks the end, in case an outer ebuttons has left a longer record.
  for ((at = 0; at < ${#record} + 100000; at += 100000)); do
    export "EBUTTONS_INHERITED_$((at / 100000))=${record:at:100000}"
  done
} 2>/dev/null

is_whole() {
  local file
  for file in "${files[@]}"; do
    [[ -s $1/$file ]] || return 1
  done
  [[ -x $1/deno ]] && [[ -e $1/env-blocks-signals || -e $1/env-is-old ]]
}

# Takes the cache's folder, and then the user's arguments.
start() {
  local build=$1/$id
  shift
  true 2>/dev/null >"$build/$mark"
  # Deno will not start in a folder that has been deleted.
  [[ $PWD == /* && -e $PWD ]] || pwd -P &>/dev/null || cd 2>/dev/null || cd / || exit
  # These are meant for the user's own programs, and Deno would obey them.
  unset "${!DENO_@}" "${!NODE_@}" "${!NPM_@}" "${!JSR_@}" "${!OTEL_@}" "${!RUST_@}" \
    "${!TOKIO_@}" "${!ICU_@}" FORCE_COLOR
  export DENO_DIR=$build/deno-cache DENO_NO_UPDATE_CHECK=1 DENO_NO_PACKAGE_JSON=1 \
    DENO_DISABLE_NODE_SHIM=1
  set -- "$build/deno" run @DENO_FLAGS@ "$build/main.js" "$@"
  # The program needs these signals blocked from its start. If they are not, it restarts itself.
  if [[ $build != *=* && -e $build/env-blocks-signals ]] && hash env 2>/dev/null; then
    exec env --block-signal=HUP,INT,TERM,USR1,CHLD "$@"
  fi
  exec "$@"
}

usual=${HOME:-/nonexistent}/.cache/ebuttons
[[ $XDG_CACHE_HOME == /* ]] && usual=$XDG_CACHE_HOME/ebuttons

# Only an open window runs the launcher under this name, to mend its cache: see src/base/assets.ts.
if [[ $0 != "$EBUTTONS_LAUNCHER" ]]; then
  record_inherited
  # Held open, so that the archive is there even after an upgrade has replaced this file.
  exec {archive}<"$0"
  export EBUTTONS_LAUNCHER=/proc/$$/fd/$archive EBUTTONS_FILES=${files[*]}
  [[ $usual != *[![:ascii:]]* ]] && is_whole "$usual/$id" && start "$usual" "$@"
fi

# With the cache whole, the program has started above. The rest unpacks or mends the cache.

# Deno can load nothing from a folder whose name is not UTF-8.
is_utf8() {
  local LC_ALL=C tail=$'[\x80-\xbf]'
  local character=$'[^\x80-\xff]|[\xc2-\xdf]'$tail$'|[\xe0-\xef]'$tail$tail$'|[\xf0-\xf4]'$tail$tail$tail
  [[ $1 =~ ^($character)*$ ]]
} 2>/dev/null

# Another user could have made the folder in /tmp, with a program of theirs in it.
is_ours() {
  [[ ! -L $1 && -d $1 && -O $1 ]]
}

# Call this only in a subshell, since the program must see the user's own values.
use_system_tools() {
  export LC_ALL=C PATH=$PATH:/usr/bin:/bin
  unset TAR_OPTIONS GZIP
}

# Adds what is missing to the folder $1/$id. Each file is renamed into place and none is replaced, so
# this is safe while another launcher unpacks or a window is open.
unpack() (
  use_system_tools
  umask 077
  mkdir -p "$1" && draft=$(mktemp -d "$1/unpacking.XXXXXX") || exit 1
  trap 'rm -rf "$draft"' EXIT
  trap 'exit 1' HUP INT TERM
  tail -c +@OFFSET@ "$EBUTTONS_LAUNCHER" | tar -xzf - -C "$draft" --no-same-owner || exit 1
  marker=env-is-old
  env --block-signal=USR1 true && marker=env-blocks-signals
  echo >"$draft/$marker"
  if ! mv -T "$draft" "$1/$id"; then
    for file in "${files[@]}" "$marker"; do
      target=$1/$id/$file
      [[ -s $target ]] || { mkdir -p "${target%/*}" && mv -fT "$draft/$file" "$target"; }
    done
    chmod u+x "$1/$id/deno"
  fi
  true >"$1/$id/$mark"
  is_whole "$1/$id"
) 2>/dev/null

# Another machine's processes cannot be seen, so a recent start there counts as use. A build without
# our mark may be from a release that left none, so there any recent file counts.
is_used_elsewhere() {
  local names='*'
  [[ -e $1/$mark ]] && names='used-on-*'
  [[ $(find "$1" -maxdepth 1 -name "$names" ! -name "$mark" -mtime -90) ]]
}

remove_old_builds() (
  use_system_tools
  in_use=$(readlink /proc/[0-9]*/exe)
  for old in "$1"/build-*; do
    [[ $old == "$1/$id" || $in_use == *"/${old##*/}/deno"* ]] && continue
    if is_used_elsewhere "$old"; then rm -f "$old/$mark"; else rm -rf "$old"; fi
  done
  find "$1" -maxdepth 1 -name 'unpacking.*' -mmin +60 -exec rm -rf {} +
) 2>/dev/null

spare=/tmp/ebuttons-cache-$EUID
[[ $TMPDIR == /* ]] && is_utf8 "$TMPDIR" && spare=$TMPDIR/ebuttons-cache-$EUID

unpack_spare() {
  command -p mkdir -m 700 "$spare" 2>/dev/null
  is_ours "$spare" && unpack "$spare"
}

if [[ $0 == "$EBUTTONS_LAUNCHER" ]]; then
  if [[ $1 == */ebuttons ]]; then unpack "$1"; else spare=$1 unpack_spare; fi
  exit
fi

is_utf8 "$usual" && is_whole "$usual/$id" && start "$usual" "$@"
is_ours "$spare" && is_whole "$spare/$id" && start "$spare" "$@"
if is_utf8 "$usual" && unpack "$usual"; then
  cache=$usual
elif unpack_spare; then
  cache=$spare
else
  echo "ebuttons: cannot unpack into $usual or $spare." \
    "Free 110 MB there, or set XDG_CACHE_HOME to a folder where programs may run." >&2
  exit 1
fi
remove_old_builds "$cache"
start "$cache" "$@"
