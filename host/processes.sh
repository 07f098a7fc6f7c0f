# shellcheck shell=sh disable=SC2154,SC2034
# What session.sh needs to know of this machine and its processes.

# Several machines may stand behind one name. Containers on one machine differ in the last part.
eb_node=$({ uname -n; cat /etc/machine-id; readlink /proc/self/ns/pid; } 2>/dev/null |
  tr '\n' / | tr -cd 'A-Za-z0-9./-')

# Whether this shell is the first program of a sandbox, which was then made for it.
is_new_sandbox() {
  [ $$ = 1 ] || [ "$PPID" = 1 ]
}

# Whether the holder of eb_folder is running here. If nothing lists the processes, it may be.
is_running() {
  eb_all=$(ps -ww -U "$eb_user" -o args= || cat /proc/[0-9]*/cmdline | tr '\0' ' ')
  case $eb_all in "") ! is_new_sandbox ;; *"hold.el "*"/${eb_folder##*/}"*) ;; *) return 1 ;; esac
} 2>/dev/null

# Prints the number and the start time of the ssh server that has the process, or is that process.
server_above() {
  eb_pid=$1
  while read -r eb_pid eb_name _ eb_parent eb_rest <"/proc/$eb_pid/stat"; do
    # shellcheck disable=SC2086 # The fields are meant to be split.
    set -- $eb_rest
    case $eb_name in "(sshd"* | "(dropbear)") echo "$eb_pid:${18}" && return ;; esac
    eb_pid=$eb_parent
  done
} 2>/dev/null

# A server whose line has gone silent keeps the ports that it forwards, perhaps for hours. The start
# time shows that the number has not gone to another process.
end_server() {
  [ -n "$1" ] && [ "$(server_above "${1%:*}")" = "$1" ] && kill "${1%:*}"
}
