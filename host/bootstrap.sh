# shellcheck shell=sh disable=SC2154
# What ebuttons sends to `sh` on a host at every connection, without the comments. It sets the
# variables that `openingScript` in src/remote/script.ts names, each with eb_ in front, gives the
# words that run Emacs as arguments, and calls `begin`.

# A start-up file may have put zsh in the place of the shell that was to run `sh`.
[ -z "$ZSH_VERSION" ] || emulate sh

# Lines without the marker are the login's own, and are skipped.
tell() {
  printf '\n%s %s\n' "$eb_marker" "$*"
}

fail() {
  tell "failed $*"
  exit 1
}

# Prints a field of this user's line in /etc/passwd, by its number.
account() {
  { getent passwd "$(id -u)" || grep "^[^:]*:[^:]*:$(id -u):" /etc/passwd; } | cut -d : -f "$1"
} 2>/dev/null

# A command that changes the user, as setpriv does, may pass on the variables of the one who ran it.
use_own_home() {
  # shellcheck disable=SC3067 # Every sh has -O.
  if [ -O "$HOME" ] || [ -w "$HOME" ]; then return; fi
  unset XDG_CACHE_HOME XDG_CONFIG_HOME XDG_DATA_HOME XDG_STATE_HOME
  eb_home=$(account 6)
  [ ! -w "$eb_home" ] || export HOME="$eb_home"
}

# Runs a function until it succeeds, with eb_private set to each place for holders' folders. The
# names must be short enough for a socket.
in_each_private_folder() {
  eb_user=${eb_user:-$(id -u)}
  eb_seen=
  for eb_private in "${TMPDIR:-/tmp}" /tmp /var/tmp "$HOME"; do
    eb_private=${eb_private%/}/.ebuttons-host-$eb_user
    case $eb_seen in *"<$eb_private>"*) continue ;; esac
    eb_seen="$eb_seen<$eb_private>"
    [ "${#eb_private}" -le 64 ] && "$@" && return
  done
  return 1
}

is_private() {
  # shellcheck disable=SC3067 # Every sh has -O.
  [ -d "$eb_private" ] && [ ! -L "$eb_private" ] && [ -O "$eb_private" ] &&
    chmod 700 "$eb_private" 2>/dev/null
}

has_room() {
  [ -d "$eb_private" ] || mkdir -m 700 "$eb_private"
  is_private || return
  printf '%16384s' '' >"$eb_private/room$$"
  eb_status=$?
  rm -f "$eb_private/room$$"
  [ $eb_status = 0 ] || rmdir "$eb_private"
  return $eb_status
} 2>/dev/null

# Sets eb_private to a folder that no other user can enter, and that has room.
find_private_folder() {
  in_each_private_folder has_room ||
    fail "no folder can be written there; \$TMPDIR, /tmp, /var/tmp and the home folder are full or read-only"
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

has_files() {
  is_private && in_either_place is_complete
}

require_emacs() {
  command -v "$1" >/dev/null ||
    fail "cannot find the program \"$1\" there. Install Emacs 28 or later (Debian: emacs-nox), or set emacs under [remote] in ebuttons.toml."
}

# After "need", the shell goes back to its input, where unpack.sh and the files arrive.
begin() {
  tell reached
  use_own_home
  # The way back to a running Emacs must be open even if every disk is full.
  if [ -z "$eb_holder" ] || ! in_each_private_folder has_files; then find_private_folder; fi
  # shellcheck source=host/session.sh
  if in_either_place is_complete; then . "$eb_files/host/session.sh"; else tell need; fi
}
