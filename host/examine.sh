# shellcheck shell=sh disable=SC2154
# Sent after bootstrap.sh and login.sh by `ebuttons doctor`, which also defines `put_trial_files`.

can_write() {
  mkdir -p "${eb_files%/*}" && [ -w "${eb_files%/*}" ]
}

# Takes a name, and the content as a format for printf.
put_for_trial() {
  # shellcheck disable=SC2059
  mkdir -p "$eb_trial/${1%/*}" && printf "$2" >"$eb_trial/$1"
}

# Starts Emacs on our terminal, as src/emacs/trial.ts does on the window's machine.
try_emacs() {
  # The user's options are for the Emacs on trial. A wrapper such as `env` needs all of its words.
  case ${1##*/} in
    *emacs*) set -- "$1" -Q --batch -l "$eb_trial/host/trial.el" -- "$@" ;;
    *) set -- "$@" -Q --batch -l "$eb_trial/host/trial.el" -- "$@" ;;
  esac
  TERM=ebuttons TERMINFO_DIRS=$eb_trial/terminfo:$TERMINFO_DIRS "$@" </dev/null 2>&1 | tail -n 1
}

examine() {
  tell reached
  use_own_home
  for eb_name in cat find mkfifo mv sed sleep stty; do
    command -v "$eb_name" >/dev/null || fail "cannot find the program \"$eb_name\" there"
  done
  find_private_folder
  in_either_place can_write && tell "files ${eb_files%/*}"
  eb_trial=$eb_private/trial-$eb_marker
  trap 'rm -rf "$eb_trial"' EXIT
  put_trial_files 2>/dev/null || fail "cannot write in $eb_private there; the disk may be full"
  use_login_environment "$eb_trial"
  require_emacs "$1"
  tell "version $("$@" --version </dev/null 2>&1 | sed 1q)"
  tell "tried $(try_emacs "$@")"
  exit
}
