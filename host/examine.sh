# shellcheck shell=sh disable=SC2154
# Sent after bootstrap.sh by `ebuttons doctor --ssh`.

can_write() {
  mkdir -p "${eb_files%/*}" && [ -w "${eb_files%/*}" ]
}

examine() {
  tell reached
  for eb_name in cat find mkfifo mv sed sleep stty; do
    command -v "$eb_name" >/dev/null || fail "cannot find the program \"$eb_name\" there"
  done
  find_private_folder
  in_either_place can_write && tell "files ${eb_files%/*}"
  require_emacs "$1"
  tell "version $("$@" --version </dev/null 2>&1 | sed 1q)"
  exit
}
