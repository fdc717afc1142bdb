import { Move } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button, StateMark } from '@/components/ui';
import type { RouteCard } from '@/lib/features/design/board';
import type { Origin } from '@/lib/model/origin';
import { type Id, parseId, qualifiedName } from '@/lib/objects/snapshot/id';
import { OfferMenu } from '../carry/offer-menu';
import { useDesigner } from '../state/designer';
import { Add, Connect, PartLink } from './part-buttons';
import { RuleParts } from './rule-parts';

/** What the canvas does by dragging, as buttons and menus for the selected part. */
export function Structure({ origin }: { origin: Origin }) {
  const { doors, routes, services } = useDesigner().review.board;
  const { object, field } = origin;
  const route = routes.find(({ id }) => id === object);
  const rule = route?.rules.find((each) => each.field === field);
  if (route && rule) return <RuleParts route={route} rule={rule} />;
  if (route && !field) return <RouteParts route={route} />;

  const listener = doors
    .flatMap((door) => door.listeners)
    .find((each) => each.object === object && each.field === field);
  if (listener)
    return <Connect part={{ type: 'listener', id: listener.id }} name={listener.name} />;
  if (services.some(({ id }) => id === object))
    return <Connect part={{ type: 'service', id: object }} name={parseId(object).name} />;
  if (!field && object.startsWith('Gateway/')) {
    return (
      <Add carried={{ type: 'block', id: 'listener' }} onto={{ type: 'door', id: object }}>
        Listener
      </Add>
    );
  }
  const links = [
    ...(route?.parents ?? []),
    ...(route?.rules.flatMap(({ backends }) => backends) ?? []),
  ];
  return (
    links.some((link) => link.field === field) && (
      <OfferMenu load={{ part: { type: 'link', ...origin }, name: 'this connection' }}>
        <Button size="sm" icon={Move}>
          Move to…
        </Button>
      </OfferMenu>
    )
  );
}

function RouteParts({ route: { id, parents, seesRequests } }: { route: RouteCard }) {
  const part = { type: 'route', id } as const;
  return (
    <>
      {!parents.length && <p className="text-xs font-medium text-muted">Attached to nothing yet</p>}
      <Parents route={id} parents={parents.filter(({ refused }) => !refused)}>
        <span className="text-muted">Attached to</span>
      </Parents>
      <Parents route={id} parents={parents.filter(({ refused }) => refused)}>
        <StateMark state="error">Not attached to</StateMark>
      </Parents>
      <div className="flex flex-wrap gap-1.5">
        {seesRequests && (
          <Add carried={{ type: 'block', id: 'rule' }} onto={part}>
            Rule
          </Add>
        )}
        <Connect part={part} name={parseId(id).name} />
      </div>
    </>
  );
}

interface ParentsProps {
  route: Id;
  parents: RouteCard['parents'];
  /** How the route stands to them. */
  children: ReactNode;
}

function Parents({ route, parents, children }: ParentsProps) {
  if (!parents.length) return null;
  return (
    <div className="flex flex-wrap items-center gap-x-3 text-xs">
      <span className="flex font-medium">{children}</span>
      {parents.map(({ field, door, listener }) => (
        <PartLink key={field + door} origin={{ object: route, field }}>
          {qualifiedName(listener ?? door).replace('#', ', listener ')}
        </PartLink>
      ))}
    </div>
  );
}
