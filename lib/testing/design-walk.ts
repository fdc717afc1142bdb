import { textsIn } from '@/lib/base/data';
import { isInputError } from '@/lib/base/errors';
import { formatField } from '@/lib/base/field';
import { after } from '@/lib/editing/design/workspace';
import { ENGINE } from '@/lib/engine';
import { boardOf } from '@/lib/features/design/board';
import { FILTERS } from '@/lib/features/design/filters';
import { formEdits } from '@/lib/features/design/forms/edits';
import { formsTo } from '@/lib/features/design/forms/forms';
import { searchPalette } from '@/lib/features/design/palette';
import { BLOCKS } from '@/lib/features/design/part';
import { STARTERS } from '@/lib/features/design/starters/catalogue';
import { targetsOn } from '@/lib/features/design/targets';
import { block, draftOn, filter } from './design';

const flat = (fields) =>
  fields.flatMap((field) => {
    if (field.control === 'group') return flat(field.fields);
    return [field, ...(field.rows ?? []).flatMap((row) => flat(row.fields))];
  });

/** Every field of every form of an object, or of the forms on the way to these paths. */
export function fieldsOf(resource, paths = Array.from(textsIn(resource.raw), ([path]) => path)) {
  const forms = paths.flatMap((path) => formsTo(ENGINE, resource, formatField(path)));
  const distinct = new Map(forms.map((form) => [formatField(form.path), form]));
  return [...distinct.values()].flatMap((form) => flat(form.fields));
}

/**
 * Works on a draft as a restless user would. Each move is a list of numbers that pick what to do.
 * Gives the draft, and what was done.
 */
export function walk(base, moves, namespaces) {
  const draft = draftOn(base);
  const done = [];
  for (const numbers of moves) {
    let used = 0;
    const pick = (items) => items[numbers[used++ % numbers.length] % items.length];
    try {
      done.push(...(pick(MOVES)(draft, pick, namespaces) ?? []));
    } catch (error) {
      if (!isInputError(error)) throw error;
    }
  }
  return { draft, done };
}

function trip({ workspace }) {
  const { services, doors } = searchPalette(workspace.model, '');
  const board = boardOf(
    workspace,
    doors.shown.map(({ id }) => id),
  );
  const inRoutes = (list) =>
    board.routes.flatMap((route) => list(route).map(({ field }) => ({ object: route.id, field })));
  const links = inRoutes(({ parents, rules }) => [
    ...parents,
    ...rules.flatMap((rule) => rule.backends),
  ]);
  const parts = inRoutes(({ rules }) =>
    rules.flatMap((rule) => [rule, ...rule.matches, ...rule.filters]),
  );
  return {
    services: services.shown.map(({ id }) => ({ type: 'service', id })),
    listeners: doors.shown.flatMap((door) => door.listeners),
    targets: (...types) =>
      targetsOn(board)
        .map(({ part }) => part)
        .filter(({ type }) => types.includes(type)),
    links,
    removable: [...links, ...parts, ...board.drafted.map(({ id }) => ({ object: id, field: '' }))],
  };
}

const dropping =
  (things, ...types) =>
  (draft, pick) => {
    const now = trip(draft);
    const [carried, onto] = [pick(things(now)), pick(now.targets(...types))];
    return carried && onto && draft.drop(carried, onto).done;
  };

const MOVES = [
  dropping(({ services }) => services, 'listener'),
  dropping(({ services }) => services, 'rule', 'route'),
  dropping(() => FILTERS.map(({ id }) => filter(id)), 'rule'),
  dropping(() => ['rule', 'match'].map(block), 'rule'),
  dropping(() => BLOCKS.map(block), 'canvas', 'door', 'listener'),
  dropping(({ targets }) => targets('listener'), 'route'),
  dropping(
    ({ links }) => links.map((link) => ({ type: 'link', ...link })),
    'listener',
    'service',
    'rule',
  ),

  function start(draft, pick) {
    const { services, listeners } = trip(draft);
    const starter = pick(STARTERS);
    const listener = pick(listeners.filter(starter.fits))?.id ?? '';
    return draft.start(starter.id, {
      listener,
      service: pick(services).id,
      second: pick(services).id,
    }).done;
  },

  function remove(draft, pick) {
    const origin = pick(trip(draft).removable);
    return origin && draft.act({ type: 'remove', ...origin }).done;
  },

  function rename(draft, pick, namespaces) {
    const object = pick(draft.ids());
    return (
      object &&
      draft.act({ type: 'rename', object, name: pick(['one', 'two']), namespace: pick(namespaces) })
        .done
    );
  },

  function mend(draft, pick) {
    const problem = pick(draft.problems().filter(({ fixes }) => fixes.length));
    return (
      problem && draft.act({ ...problem, type: 'remedy', title: pick(problem.fixes).title }).done
    );
  },

  /** A form lets an invalid value stand and marks it, so the walk keeps only what it does not mark. */
  function fillIn(draft, pick) {
    const { workspace } = draft;
    const resource = pick(workspace.drafted);
    const field =
      resource && pick(fieldsOf(resource).filter((each) => each.options ?? each.additions));
    if (!field) return;
    const edits = field.options
      ? formEdits(resource, pick(field.options).sets, field.kept)
      : [
          {
            type: 'append',
            object: resource.id,
            field: formatField(field.path),
            value: pick(field.additions).value,
          },
        ];
    const next = after(workspace, edits);
    if (next.drafted.some(({ refusals }) => refusals.length)) return;
    draft.text = next.text;
    return [`Fill in ${field.label}`];
  },
];
