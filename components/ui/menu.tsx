'use client';

import { Check, type LucideIcon } from 'lucide-react';
import { DropdownMenu as Radix } from 'radix-ui';
import type { ComponentProps, ReactElement, ReactNode } from 'react';
import { cn } from './cn';
import { floatingClass, optionClass } from './floating';

interface Props {
  trigger: ReactElement;
  align?: 'start' | 'center' | 'end';
  children: ReactNode;
}

export function Menu({ trigger, align = 'end', children }: Props) {
  return (
    <Radix.Root modal={false}>
      <Radix.Trigger asChild>{trigger}</Radix.Trigger>
      <Radix.Portal>
        <Radix.Content
          align={align}
          sideOffset={4}
          collisionPadding={8}
          className={cn(floatingClass, 'max-h-96 min-w-44 overflow-y-auto p-1')}
        >
          {children}
        </Radix.Content>
      </Radix.Portal>
    </Radix.Root>
  );
}

interface ItemProps extends ComponentProps<typeof Radix.Item> {
  icon?: LucideIcon;
  /** Makes it one of a set of choices. */
  checked?: boolean;
}

export function MenuItem({ icon: Icon, checked, children, className, ...rest }: ItemProps) {
  const choice = checked === undefined ? {} : { role: 'menuitemradio', 'aria-checked': checked };
  return (
    <Radix.Item {...choice} {...rest} className={cn(optionClass, className)}>
      {Icon && <Icon aria-hidden className="size-3.5 shrink-0 text-muted" />}
      {children}
      {checked && <Check aria-hidden className="ml-auto size-3.5 shrink-0" />}
    </Radix.Item>
  );
}

export function MenuLabel({ children }: { children: ReactNode }) {
  return <Radix.Label className="px-2 py-1 text-xs text-subtle">{children}</Radix.Label>;
}
