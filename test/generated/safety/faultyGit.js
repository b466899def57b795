// Real git behind a shell script that counts its writing commands and spoils one.
const fs = require('node:fs');
const path = require('node:path');
const { scratchFolder } = require('../../support/environment');

/** What the script does at the chosen step. */
const FAULTS = {
  fails: 'echo "fatal: injected" >&2; exit 128',
  'is killed': 'git "$@"; kill -9 $$',
  'fails for good': 'touch "$here/broken"; echo "fatal: injected" >&2; exit 128',
  'takes the editor down': 'git "$@"; kill -9 $PPID; exit',
};

/** `steps()` lists the writing commands so far. A step is `harmless` if it only adds objects or a scratch index. */
function faultyGit(step = 0, fault = 'fails') {
  const folder = scratchFolder();
  const binary = path.join(folder, 'git');
  const script = `#!/bin/sh
here=\${0%/*}
case " $* " in
  *" hash-object "*|*" fast-import "*|*" merge-tree "*|*"pack-objects "*|*" checkout-index "*) effect=harmless ;;
  *" update-index "*|*" read-tree "*) effect=\${GIT_INDEX_FILE:+harmless} ;;
  " switch "*|" checkout "*|*" add --intent-to-add "*|" apply "*|" stash "*|" update-ref "*|" symbolic-ref -m "*) ;;
  *" --add "*|*" --unset-all "*|*" --abort "*) ;;
  *) exec git "$@" ;;
esac
[ -e "$here/broken" ] && exit 128
echo "\${effect:-writes} $1" >> "$here/steps"
count=0
while read -r _; do count=$((count + 1)); done < "$here/steps"
[ $count = ${step} ] || exec git "$@"
${FAULTS[fault]}
`;
  fs.writeFileSync(binary, script, { mode: 0o755 });
  const steps = () =>
    fs
      .readFileSync(path.join(folder, 'steps'), 'utf8')
      .trim()
      .split('\n')
      .map((line, index) => ({
        number: index + 1,
        harmless: line.startsWith('harmless'),
        command: line.split(' ')[1],
      }));
  return { binary, steps };
}

module.exports = { faultyGit };
