# shellcheck shell=sh disable=SC2154
# What ebuttons sends to `sh` on a host at every connection, without the comments. It sets the
# variables eb_marker, eb_version, eb_kind, eb_holder and eb_launch, gives the words that run Emacs
# as arguments, and calls `begin`. See src/remote/script.ts.

# Lines without the marker are the login's own, and are skipped.
tell() {
  printf '\n%s %s\n' "$eb_marker" "$*"
}

fail() {
  tell "failed $*"
  exit 1
}

# Sets eb_private to a folder that no other user can enter, with a name short enough for a socket.
find_private_folder() {
  eb_user=$(id -u)
  for eb_private in "${TMPDIR:-/tmp}" /tmp /var/tmp "$HOME"; do
    eb_private=$eb_private/.ebuttons-host-$eb_user
    [ "${#eb_private}" -le 64 ] || continue
    [ -d "$eb_private" ] || mkdir -m 700 "$eb_private" 2>/dev/null
    # shellcheck disable=SC3067 # Every sh has -O.
    [ -d "$eb_private" ] && [ ! -L "$eb_private" ] && [ -O "$eb_private" ] &&
      chmod 700 "$eb_private" 2>/dev/null && return
  done
  fail "no folder can be written there; tried \$TMPDIR, /tmp, /var/tmp and the home folder"
}

# Runs a function for each place where our files may be kept, until it succeeds.
in_either_place() {
  for eb_files in "${XDG_CACHE_HOME:-$HOME/.cache}/ebuttons" "$eb_private"; do
    eb_files=$eb_files/host-$eb_version
    "$1" 2>/dev/null && return
  done
  return 1
}

is_complete() {
  [ -s "$eb_files/list" ] && while read -r eb_name; do
    [ -s "$eb_files/$eb_name" ] || return
  done <"$eb_files/list"
}

require_emacs() {
  command -v "$1" >/dev/null ||
    fail "cannot find the program \"$1\" there. Install Emacs 28 or later (Debian: emacs-nox), or set emacs under [remote] in ebuttons.toml."
}

# After "need", the shell goes back to its input, where unpack.sh and the files arrive.
begin() {
  require_emacs "$1"
  find_private_folder
  # shellcheck source=host/session.sh
  if in_either_place is_complete; then . "$eb_files/host/session.sh"; else tell need; fi
}
