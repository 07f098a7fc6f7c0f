import { UsageError } from "../base/errors.ts";
import { VERBS } from "../ctl/verbs.ts";
import { ALL_OPTIONS, COMMANDS, SHELLS } from "./options.ts";
import { sshHosts } from "./ssh-hosts.ts";

const names = ALL_OPTIONS.flatMap((option) => option.names).join(" ");
const commands = Object.keys(COMMANDS).join(" ");
const verbs = Object.keys(VERBS).join(" ");
const shells = SHELLS.join(" ");

/** The scripts ask for the hosts each time, since those change after a script is installed. */
const HOSTS = "completions hosts";

const BASH = `_ebuttons() {
  local current=\${COMP_WORDS[COMP_CWORD]} words=
  # bash may have split the word at its = and its @.
  local host=' --ssh( =)? ([^ @]*( @ ?|@))?([^ @]*)$'
  if [[ "\${COMP_WORDS[*]:0:COMP_CWORD+1}" =~ $host ]]; then
    host=\${BASH_REMATCH[4]#=} current=\${2-$current}
    mapfile -t COMPREPLY < <(compgen -P "\${current%"$host"}" -W "$(command ebuttons ${HOSTS})" -- "$host")
    compopt +o default +o filenames 2>/dev/null
    return 0
  fi
  case \${COMP_WORDS[COMP_CWORD-1]} in
    ctl) words="${verbs}" ;;
    completions) words="${shells}" ;;
    *) if [[ $current == [-+]* ]]; then
         words="${names}"
       elif [[ $COMP_CWORD == 1 ]]; then
         mapfile -t COMPREPLY < <(compgen -W "${commands}" -- "$current"; compgen -f -- "$current")
         return
       fi ;;
  esac
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}
complete -o default -o filenames -F _ebuttons ebuttons`;

const ZSH = `#compdef ebuttons
_ebuttons() {
  if [[ $words[CURRENT-1] == --ssh ]] || compset -P '--ssh='; then
    compset -P '*@'
    compadd -- $(command ebuttons ${HOSTS})
    return
  fi
  case $words[CURRENT-1] in
    ctl) compadd -- ${verbs} ;;
    completions) compadd -- ${shells} ;;
    *) if [[ $PREFIX == [-+]* ]]; then
         compadd -- ${names}
       else
         (( CURRENT == 2 )) && compadd -- ${commands}
         _files
       fi ;;
  esac
}
if [[ $funcstack[1] == _ebuttons ]]; then _ebuttons "$@"; else compdef _ebuttons ebuttons; fi`;

function fish(): string {
  const quoted = (text: string): string => `'${text.replace(/['\\]/g, "\\$&")}'`;
  const words = (condition: string, table: Record<string, { doc: string }>): string[] =>
    Object.entries(table).map(([name, { doc }]) =>
      `complete -c ebuttons -n ${quoted(condition)} -a ${name} -d ${quoted(doc)}`
    );
  const options = ALL_OPTIONS.flatMap(({ names, operands, doc }) =>
    names.filter((name) => name.startsWith("-")).map((name) =>
      `complete -c ebuttons ${name.replace(/^--/, "-l ").replace(/^-(?!l )/, "-o ")}${
        operands.length > 0 ? " -r" : ""
      } -d ${quoted(doc)}`
    )
  );
  const user = `commandline -ct | string replace -r -- '^(?:--ssh=)?(.*@|).*' '$1'`;
  return [
    ...words("__fish_use_subcommand", COMMANDS),
    ...words("__fish_seen_subcommand_from ctl", VERBS),
    `complete -c ebuttons -n '__fish_seen_subcommand_from completions' -f -a '${shells}'`,
    ...options,
    `complete -c ebuttons -l ssh -x -a ${quoted(`(${user})(command ebuttons ${HOSTS})`)}`,
  ].join("\n");
}

export function completions(shell: string): string {
  if (shell === "bash") return BASH;
  if (shell === "zsh") return ZSH;
  if (shell === "fish") return fish();
  if (shell === "hosts") return sshHosts().join("\n");
  throw new UsageError(`completions are for ${SHELLS.join(", ")}, not "${shell}"`);
}
