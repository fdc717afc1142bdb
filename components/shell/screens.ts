import {
  ArrowRightLeft,
  Footprints,
  Globe,
  type LucideIcon,
  PencilRuler,
  ShieldAlert,
  Workflow,
} from 'lucide-react';

export interface Screen {
  path: string;
  name: string;
  icon: LucideIcon;
  /** The question that it answers. */
  purpose: string;
  /** It has the text filter, which goes along between such screens. */
  filtered?: boolean;
}

/** The navigation and the search box both list these. */
export const SCREENS: readonly Screen[] = [
  { path: '/', name: 'Exposure', icon: Globe, purpose: 'What is exposed where', filtered: true },
  {
    path: '/graph',
    name: 'Graph',
    icon: Workflow,
    purpose: 'How the objects connect',
    filtered: true,
  },
  { path: '/trace', name: 'Trace', icon: Footprints, purpose: 'Where a request goes, and why' },
  {
    path: '/findings',
    name: 'Findings',
    icon: ShieldAlert,
    purpose: 'Faults, conflicts and risks',
    filtered: true,
  },
  { path: '/design', name: 'Design', icon: PencilRuler, purpose: 'Draft a change' },
  { path: '/migrate', name: 'Migrate', icon: ArrowRightLeft, purpose: 'Move to the Gateway API' },
];
