import { Search } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { cn, Input, Tab, TabList, TabPanel, Tabs } from '@/components/ui';
import { parseId } from '@/lib/objects/snapshot/id';
import { socketOf } from '../canvas/door-card';
import { Blocks } from './blocks';
import { PaletteRow } from './palette-row';
import { usePalette } from './use-palette';

export function Palette({ className }: { className?: string }) {
  const [search, setSearch] = useState('');
  const [chosen, setChosen] = useState('services');
  const data = usePalette(search);
  const { services, doors } = data ?? {};
  // A search that only one list answers shows that list.
  const only = services?.total ? !doors?.total && 'services' : doors?.total && 'doors';
  return (
    <section aria-label="Palette" className={cn('flex min-h-0 min-w-0 flex-col', className)}>
      <Input
        icon={Search}
        type="search"
        aria-label="Search the palette"
        placeholder="Search"
        value={search}
        onChange={(event) => setSearch(event.target.value)}
        className="m-2 mb-0"
      />
      <Tabs
        value={(search && only) || chosen}
        onValueChange={setChosen}
        className="flex min-h-0 grow flex-col"
      >
        <TabList aria-label="Parts of the source" className="gap-3 px-3 text-xs">
          <Tab value="services">
            Services <span className="font-normal text-subtle">{services?.total}</span>
          </Tab>
          <Tab value="doors">
            Front doors <span className="font-normal text-subtle">{doors?.total}</span>
          </Tab>
        </TabList>
        <List value="services" found={services} noun="Service">
          {services?.shown.map(({ id, ports }) => {
            const { name, namespace } = parseId(id);
            return (
              <PaletteRow
                key={id}
                part={{ type: 'service', id }}
                kind="Service"
                name={name}
                detail={namespace}
                title={`${id}, port ${ports.join(', ')}`}
              />
            );
          })}
        </List>
        <List value="doors" found={doors} noun="front door">
          {doors?.shown.map(({ id, listeners }) => {
            const { kind, name, namespace } = parseId(id);
            return (
              <div key={id} className="mb-1">
                <PaletteRow
                  part={{ type: 'door', id }}
                  kind={kind}
                  name={name}
                  detail={namespace || kind}
                  title={id}
                  className="font-medium"
                />
                {listeners.map((listener) => (
                  <PaletteRow
                    key={listener.id}
                    part={{ type: 'listener', id: listener.id }}
                    kind="Listener"
                    name={listener.name}
                    detail={socketOf(listener)}
                    title={listener.hostname}
                    className="pl-5"
                  />
                ))}
              </div>
            );
          })}
        </List>
      </Tabs>
      <Blocks search={search} />
    </section>
  );
}

interface ListProps {
  value: string;
  noun: string;
  found?: { shown: unknown[]; total: number };
  children: ReactNode;
}

function List({ value, noun, found, children }: ListProps) {
  const more = found ? found.total - found.shown.length : 0;
  return (
    <TabPanel value={value} className="grow basis-0 overflow-y-auto p-1">
      {children}
      {found?.total === 0 && <p className="p-2 text-xs text-muted">No {noun} found.</p>}
      {more > 0 && (
        <p className="p-2 text-xs text-muted">Search to reach {more.toLocaleString('en')} more.</p>
      )}
    </TabPanel>
  );
}
