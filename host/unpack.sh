# shellcheck shell=sh disable=SC2154
# Sent after bootstrap.sh to a host that lacks this version's files. ebuttons adds `put_all`, which
# calls `put` for each file, and calls `unpack`.

# Takes a name, and the content as a format for printf. No reader sees half a file.
put() {
  # shellcheck disable=SC2059
  printf "$2" >"$eb_files/part$$" && mv -f "$eb_files/part$$" "$eb_files/$1"
}

put_privately() {
  (umask 077 && put_all)
}

unpack() {
  in_either_place put_privately || fail "cannot write its files there; the disk may be full"
  # Each start touches the list, so these versions have not been used for two months.
  find "${eb_files%/*}"/host-*/list -mtime +60 2>/dev/null | while read -r eb_name; do
    rm -rf "${eb_name%/list}"
  done
  # shellcheck source=host/session.sh
  . "$eb_files/host/session.sh"
}
