# shellcheck shell=sh disable=SC2154,SC2317,SC2231
# Joins this shell to a holder (see ebuttons-host.el), and carries bytes between the two.
# Each session brings three FIFOs of its own to the holder's folder: `in` and `out` for the bytes,
# and `word`, which has the holder's answer and ends with the session.

# shellcheck source=host/processes.sh
. "$eb_files/host/processes.sh"
# shellcheck source=host/door.sh
. "$eb_files/host/door.sh"

# Makes a request of the holder in eb_folder, and sets eb_answer. It stays empty without a holder.
ask() {
  eb_answer=
  eb_line=$eb_folder/$eb_marker
  [ -p "$eb_folder/door" ] || return
  if ! { mkfifo "$eb_line.in" "$eb_line.out" "$eb_line.word" && write_launch "$1"; } 2>/dev/null; then
    rm -f "$eb_line".*
    is_running && fail "cannot write in $eb_private there; the disk may be full"
    return 1
  fi
  await_answer "$1" 20
  [ "$eb_answer" = joined ] && carry "${1%% *}"
}

# A request that names its window needs no file, and so works on a full disk.
write_launch() {
  [ "$1" = "${1#resume }" ] || return 0
  # An Emacs that is taken up finds the files on the command line from here, as a new one would.
  rm -f "$eb_folder/start" && ln -s "$PWD" "$eb_folder/start"
  printf '%s\n%s' "$eb_launch" "$eb_files" >"$eb_line.launch"
}

# Emacs knows the forwarded agent by this link, since each connection has a new socket for it. A
# daemon outlives its holder, so its link lies outside the holder's folder.
name_agent() {
  # A name takes up a daemon's frame without --client too.
  [ ! -s "$eb_folder/kind" ] || read -r eb_kind <"$eb_folder/kind"
  case $eb_kind in c*) eb_agent=$eb_private/agent-$eb_kind ;; *) eb_agent=$eb_folder/agent ;; esac
  [ -S "$SSH_AUTH_SOCK" ] && rm -f "$eb_agent" && ln -s "$SSH_AUTH_SOCK" "$eb_agent"
} 2>/dev/null

carry() {
  name_agent
  ! is_new_sandbox || tell sandbox
  end_server "$eb_old_server"
  tell "joined $1 ${eb_folder##*/} $eb_node $(server_above "$PPID")"
  exec 7<&0
  cat -u <&7 >"$eb_line.in" &
  eb_in=$!
  cat -u "$eb_line.out" &
  eb_out=$!
  { read -r _ <&6; kill "$eb_in" "$eb_out"; } >/dev/null &
  touch "$eb_files/list"
  # A command that runs this shell on the window's machine passes on the signals that end it.
  trap : HUP TERM
  wait "$eb_in"
  knock gone
  # That has Emacs auto-save, which takes a moment. The sandbox may end when this shell does.
  ! is_new_sandbox || [ ! -d "$eb_folder" ] || sleep 1
  wait
  exit 0
} 2>/dev/null

# Goes back to the holder eb_holder if its folder is in eb_private.
resume() {
  eb_folder=$eb_private/$eb_holder
  is_private || return
  # A holder of version 1 reads the window's name from the file.
  if is_first_version; then ask resume; else ask "resume $eb_window"; fi
  if [ -s "$eb_folder.status" ]; then
    eb_answer="ended $(cat "$eb_folder.status")"
    rm -f "$eb_folder.status"
  fi
  [ -n "$eb_answer" ] || remove_if_dead "$eb_holder_node"
  [ -n "$eb_answer" ]
}

# Takes the node that the holder in eb_folder was on. Other nodes may see the folder too.
remove_if_dead() {
  [ "$1" = "$eb_node" ] && [ -d "$eb_folder" ] && ! is_running && rm -rf "$eb_folder"
}

# Runs a function for each unnamed holder of our kind in eb_private, with eb_folder set.
for_each_unnamed() {
  is_private || return
  for eb_folder in "$eb_private"/$eb_kinds-*/door; do
    [ -p "$eb_folder" ] && eb_folder=${eb_folder%/door} && "$1"
  done
  return 1
}

count() {
  eb_count=$((eb_count + 1))
}

offer() {
  describe && [ "${eb_answer%% *}" = waiting ] && count && tell "session $eb_about" &&
    eb_choice=${eb_folder##*/}
}

# Takes up the holder's Emacs, unless that has a window, or the user has chosen another.
take() {
  [ -z "$eb_choice" ] || [ "$eb_choice" = "${eb_folder##*/}" ] || return
  ask take
  [ -n "$eb_answer" ] || remove_if_dead "$(cat "$eb_folder/node" 2>/dev/null)"
}

# Returns if a new Emacs is to be started.
take_unnamed() {
  eb_count=0 eb_choice=
  in_each_private_folder for_each_unnamed count
  [ $eb_count -gt 0 ] || return
  if [ $eb_count -gt 1 ]; then
    eb_count=0
    in_each_private_folder for_each_unnamed offer
  fi
  if [ $eb_count -gt 1 ]; then
    tell choose
    read -r eb_choice || exit
    [ "$eb_choice" != new ] || return
  fi
  in_each_private_folder for_each_unnamed take
  [ $eb_count -le 1 ] || fail "that Emacs has ended meanwhile, or another window has taken it up"
}

# Takes up the named Emacs if its folder is in eb_private, even from a window.
take_named() {
  is_private || return
  eb_folder=$eb_private/$eb_named
  eb_waited=0
  while [ -d "$eb_folder" ]; do
    eb_answer=
    case $(cat "$eb_folder/kind" 2>/dev/null) in
      "" | *"${eb_kind#"${eb_kind%?}"}") ask seize ;;
      *) knock describe && fail "that session was started with another protocol under [keyboard]" ;;
    esac
    eb_there=$(cat "$eb_folder/node" 2>/dev/null)
    if [ "$eb_answer" = silent ] || [ $((eb_waited += 1)) -gt 60 ]; then
      fail "that session is running, but does not answer"
    elif [ -n "$eb_answer" ]; then
      :
    elif [ -n "$eb_there" ] && [ "${eb_there%%/*}" != "${eb_node%%/*}" ]; then
      fail "that session is on ${eb_there%%/*}, and this is ${eb_node%%/*}. If it has ended, remove $eb_folder"
    # Without a door, another window may be starting it, and its login shell may take 8 seconds.
    elif [ -p "$eb_folder/door" ] || [ $eb_waited -gt 10 ]; then
      remove_if_dead "$eb_node"
    fi
    [ ! -d "$eb_folder" ] || sleep 1
  done
  return 1
}

make_folder() {
  eb_private=$eb_roomy
  eb_folder=$eb_private/${eb_named:-$eb_kind-$eb_marker}
  mkdir -m 700 "$eb_folder" && echo "$eb_node" >"$eb_folder/node" &&
    echo "$eb_kind" >"$eb_folder/kind"
} 2>/dev/null

# The holder outlives this session. It must not die of writing to a socket that Emacs has closed.
start_holder() (
  name_agent && export SSH_AUTH_SOCK="$eb_agent"
  # shellcheck source=host/login.sh
  . "$eb_files/host/login.sh"
  use_login_environment "$eb_folder"
  require_emacs "$1"
  trap '' PIPE
  # The user's options are for their own Emacs. A wrapper such as `env` needs all of its words.
  case ${1##*/} in *emacs*) set -- "$1" ;; esac
  if command -v setsid >/dev/null; then set -- setsid "$@"; fi
  { "$@" -Q --batch -l "$eb_files/host/hold.el" "$eb_folder" </dev/null 2>"$eb_folder/log" & } | {
    while read -r eb_said; do [ "$eb_said" = ebuttons-ready ] && exit; done
    eb_said=$(grep . "$eb_folder/log" 2>/dev/null | tail -n 1)
    fail "${eb_said:-\"$eb_emacs\" does not start there, or is not GNU Emacs}"
  }
)

if [ -n "$eb_holder" ]; then
  if in_each_private_folder resume; then
    tell "$eb_answer"
  elif is_running; then
    tell silent
  elif [ "$eb_node" = "$eb_holder_node" ]; then
    tell gone
  else
    tell "elsewhere $eb_node"
  fi
  exit 0
fi

eb_roomy=$eb_private
if [ -n "$eb_named" ]; then in_each_private_folder take_named; else take_unnamed; fi

# Of two windows that start one name at once, the second takes up what the first has started.
make_folder || { [ -n "$eb_named" ] && { take_named || make_folder; }; } ||
  fail "cannot write in $eb_private there; the disk may be full"
[ ! -e "$eb_folder.status" ] || rm -f "$eb_folder.status"
eb_emacs=$1
if start_holder "$@" 6<&-; then
  ask start
  tell "failed Emacs has started there, but does not answer"
fi
rm -rf "$eb_folder"
exit 1
