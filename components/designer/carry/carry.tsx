import {
  createContext,
  type PointerEvent,
  type ReactNode,
  use,
  useEffect,
  useMemo,
  useRef,
  useState,
} from 'react';
import type { Offer } from '@/lib/features/design/offers';
import type { Part } from '@/lib/features/design/part';
import { partKey } from '@/lib/features/design/part-key';
import { targetsOn } from '@/lib/features/design/targets';
import { useDesigner } from '../state/designer';
import { followPointer, type Point } from './follow-pointer';
import { Ghost } from './ghost';
import { useOffers } from './use-offers';

export interface Load {
  part: Part;
  name: string;
  /** It is the end of a connection, and so trails a wire. */
  wired?: boolean;
}

interface Carry {
  offers: Map<string, Offer>;
  /** The key of the target under the pointer. */
  over?: string;
  pickUp(event: PointerEvent, load: Load): void;
}

const CarryContext = createContext<Carry>({ offers: new Map(), pickUp() {} });

const zoneAt = ({ x, y }: Point) =>
  document.elementFromPoint(x, y)?.closest('[data-zone]')?.getAttribute('data-zone') ?? undefined;

/** One way to drag for everything: palette items, cards, and the ends of connections. */
export function CarryProvider({ children }: { children: ReactNode }) {
  const { act, review, say } = useDesigner();
  const [held, setHeld] = useState<{ load: Load; from: Point; at: Point }>();
  const [over, setOver] = useState<string>();
  const offered = useOffers(held?.load.part);
  const offers = useMemo(
    () => new Map(offered?.map((offer) => [partKey(offer.part), offer])),
    [offered],
  );

  // A card may appear in the middle of a drag, and must take the drop all the same.
  const board = useRef(review.board);
  useEffect(() => {
    board.current = review.board;
  }, [review.board]);

  const carry = useMemo((): Carry => {
    function pickUp(event: PointerEvent, load: Load) {
      if (event.button !== 0) return;
      const from = { x: event.clientX, y: event.clientY };
      followPointer(from, {
        move(at) {
          setHeld({ load, from, at });
          setOver(zoneAt(at));
          say(undefined);
        },
        end(at) {
          setHeld(undefined);
          setOver(undefined);
          const key = at && zoneAt(at);
          const onto = targetsOn(board.current).find(({ part }) => partKey(part) === key)?.part;
          if (onto && key !== partKey(load.part))
            void act({ type: 'drop', carried: load.part, onto });
        },
      });
    }
    return { offers, over, pickUp };
  }, [offers, over, act, say]);

  return (
    <CarryContext value={carry}>
      {children}
      {held && <Ghost {...held} offer={over ? offers.get(over) : undefined} />}
    </CarryContext>
  );
}

/** Props that make an element draggable. */
export function useGrip(load: Load) {
  const { pickUp } = use(CarryContext);
  return {
    onPointerDown(event: PointerEvent) {
      event.stopPropagation();
      pickUp(event, load);
    },
  };
}

/** Props that make an element a place to drop on. `ZONE` styles it by them. */
export function useZone(part: Part) {
  const { offers, over } = use(CarryContext);
  const key = partKey(part);
  return {
    'data-zone': key,
    'data-verdict': offers.get(key)?.verdict,
    'data-over': over === key || undefined,
  };
}

/** A dashed outline takes the part, and turns solid under the pointer. */
export const ZONE = [
  '-outline-offset-2 transition-colors',
  'data-[verdict=accepts]:bg-accent-soft data-[verdict=accepts]:outline-accent data-[verdict=accepts]:outline-1 data-[verdict=accepts]:outline-dashed',
  'data-[verdict=caution]:bg-warning-soft data-[verdict=caution]:outline-warning data-[verdict=caution]:outline-1 data-[verdict=caution]:outline-dotted',
  'data-over:not-data-[verdict=refuses]:data-verdict:outline-2 data-over:data-verdict:outline-solid!',
  'data-over:data-[verdict=refuses]:outline-1 data-[verdict=refuses]:outline-error',
].join(' ');
