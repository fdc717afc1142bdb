/** A shell command, with the text for its standard input. */
export interface ShellCommand {
  line: string;
  /** It ends with a line break. */
  input?: string;
}

/** Commands that stop at the first failure. The shell expands nothing in their input. */
export function shellScript(commands: readonly ShellCommand[]): string {
  return commands
    .map(({ line, input }, position) => {
      const then = position < commands.length - 1 ? ' &&' : '';
      if (input === undefined) return `${line}${then}\n`;
      let end = 'EOF';
      for (let count = 2; input.includes(end); count++) end = `EOF-${count}`;
      return `${line} <<'${end}'${then}\n${input}${end}\n`;
    })
    .join('');
}
