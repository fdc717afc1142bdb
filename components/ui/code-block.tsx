'use client';

import { type Token, yamlTokens } from '@/lib/base/text/yaml-tokens';
import { cn } from './cn';
import { CopyButton } from './copy-button';

interface Props {
  code: string;
  /** Its accessible name. */
  label?: string;
  language?: 'yaml' | 'text';
  /** Numbers the lines, from this one. */
  firstLine?: number;
  /** Lines to point out, counted from `firstLine` or 1. */
  marked?: readonly number[];
  copy?: boolean;
  className?: string;
}

const colours: Record<Token['type'], string> = {
  plain: '',
  key: 'text-accent',
  literal: 'text-warning',
  comment: 'text-subtle italic',
  mark: 'text-subtle',
};

export function CodeBlock(props: Props) {
  const { code, label = 'Code', language = 'yaml', firstLine, marked, copy = true } = props;
  const lines = code.trimEnd().split('\n');
  const first = firstLine ?? 1;
  const gutter = `${String(first + lines.length).length + 2}ch`;
  return (
    <div className={cn('relative flex min-h-0 rounded-lg border bg-sunken', props.className)}>
      <pre
        role="group"
        aria-label={label}
        tabIndex={0}
        className="min-w-0 grow overflow-auto rounded-lg py-2.5 font-mono text-xs"
      >
        <code className="block w-max min-w-full">
          {lines.map((line, index) => (
            <span
              key={index}
              className={cn(
                'block px-3',
                marked?.includes(first + index) &&
                  'bg-warning-soft shadow-[inset_2px_0_var(--color-warning)]',
              )}
            >
              {firstLine !== undefined && (
                <span
                  aria-hidden
                  data-line={first + index}
                  style={{ width: gutter }}
                  className="inline-block pr-[2ch] text-right text-subtle before:content-[attr(data-line)]"
                />
              )}
              {language === 'yaml'
                ? yamlTokens(line).map((token, place) => (
                    <span key={place} className={colours[token.type]}>
                      {token.text}
                    </span>
                  ))
                : line}
              {'\n'}
            </span>
          ))}
        </code>
      </pre>
      {copy && (
        <CopyButton
          iconOnly
          size="sm"
          text={code}
          className="absolute top-1.5 right-1.5 bg-sunken"
        />
      )}
    </div>
  );
}
