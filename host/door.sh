# shellcheck shell=sh disable=SC2154,SC2034
# How a holder (see ebuttons-host.el) is asked something. It has a folder, eb_folder, with a FIFO in
# it, its door. It answers on a FIFO of the asker's, whose name is eb_line with ".word" added.

# Writes a line to the door. That fails, and does not block, if no holder on this machine reads it.
knock() {
  (exec 3<>"$eb_folder/door" && exec 4>"$eb_folder/door" 3<&- && echo "$eb_marker $1" >&4)
} 2>/dev/null

# Takes a request and the seconds to wait, and sets eb_answer. It stays empty without a holder.
await_answer() {
  # The sleep keeps the FIFO open for writing, so that the read below waits for the holder's answer
  # and still ends in time.
  exec 5<>"$eb_line.word"
  exec 6<"$eb_line.word"
  sleep "$2" >&5 2>&5 &
  eb_sleep=$!
  exec 5<&-
  if knock "$1"; then read -r eb_answer <&6 || eb_answer=silent; else rm -f "$eb_line".*; fi
  kill "$eb_sleep" 2>/dev/null
}

# Release 0.2.0's holders have 1 for their version, which comes just before the protocol's letter.
is_first_version() {
  case ${eb_folder##*/} in *1?-*) ;; *) return 1 ;; esac
}

# Such a holder cannot describe itself. A window that is there writes to its FIFO every two seconds.
describe_first_version() {
  knock describe || return
  eb_answer=waiting
  for eb_line in "$eb_folder"/*.in; do
    eb_heard=$(date -r "$eb_line" +%s) && [ $((eb_now - eb_heard)) -le 8 ] && eb_answer=attached
  done
  eb_answer="$eb_answer $(date -r "$eb_folder/log" +%s || echo "$eb_now") ,"
}

# Sets eb_about to what src/remote/sessions.ts reads, and fails if there is no Emacs.
describe() {
  eb_answer=
  eb_line=$eb_folder/$eb_marker
  eb_now=$(date +%s)
  [ -p "$eb_folder/door" ] || return
  if is_first_version; then
    describe_first_version
  elif mkfifo "$eb_line.word"; then
    await_answer describe 5
    rm -f "$eb_line.word"
  fi
  eb_about="${eb_folder##*/} $eb_now $eb_answer"
  case $eb_answer in waiting* | attached*) ;; *) return 1 ;; esac
} 2>/dev/null

describe_each() {
  is_private || return
  for eb_folder in "$eb_private"/*/door; do
    eb_folder=${eb_folder%/door}
    describe && tell "session $eb_about"
  done
  return 1
}

list_sessions() {
  tell reached
  in_each_private_folder describe_each
  tell listed
}
