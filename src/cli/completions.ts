import { UsageError } from "../base/errors.ts";
import { VERBS } from "../ctl/verbs.ts";
import { ALL_OPTIONS, COMMANDS, SHELLS } from "./options.ts";

const names = ALL_OPTIONS.flatMap((option) => option.names).join(" ");
const commands = Object.keys(COMMANDS).join(" ");
const verbs = Object.keys(VERBS).join(" ");
const shells = SHELLS.join(" ");

const BASH = `_ebuttons() {
  local current=\${COMP_WORDS[COMP_CWORD]} words=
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
  return [
    ...words("__fish_use_subcommand", COMMANDS),
    ...words("__fish_seen_subcommand_from ctl", VERBS),
    `complete -c ebuttons -n '__fish_seen_subcommand_from completions' -f -a '${shells}'`,
    ...options,
  ].join("\n");
}

export function completions(shell: string): string {
  if (shell === "bash") return BASH;
  if (shell === "zsh") return ZSH;
  if (shell === "fish") return fish();
  throw new UsageError(`completions are for ${SHELLS.join(", ")}, not "${shell}"`);
}
