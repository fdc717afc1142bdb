import { flagsOf, parseBool, parseQualified } from '@/lib/apis/proxies/flags';
import { unique } from '@/lib/base/collections/group';
import { type Cluster, derived } from '@/lib/model/cluster';
import { parseImage, proxyWorkloads, runs, type Workload } from '@/lib/model/workloads';
import { type Id, idOf, parseId } from '@/lib/objects/snapshot/id';
import type { ResourceOf } from '@/lib/objects/snapshot/resource';
import { type Config, configOf } from './config';

export const DEFAULT_CONTROLLER = 'k8s.io/ingress-nginx';

/** The values that charts and clouds give `--controller-class`. F5's `nginx.org` is another program. */
const USUAL_CONTROLLERS =
  /^k8s\.io\/.*nginx|ingress-nginx|^(web)?approuting\.kubernetes\.azure\.com\/|^rke2\.cattle\.io\/ingress-nginx/;
const LATEST_MINOR = 15;

/** One running ingress-nginx, as far as its routes depend on it. */
export interface Installation {
  /** Its own IngressClass, or else its workload. */
  door: Id;
  /** Absent where it can't be seen, and its settings are the defaults. */
  workload?: Id;
  version?: string;
  controllerClass: string;
  /** The values of the class annotation that it answers to. */
  annotationClasses: string[];
  flags: ReadonlyMap<string, string>;
  /** Where `flags` are written. */
  argsField?: string;
  config: Config;
  configMap?: Id;
  validatesAnnotations: boolean;
}

export const installations = derived('nginx-installations', (cluster): Installation[] => {
  const classes = cluster.list('IngressClass');
  const taken = new Set<Id>();
  const seen = proxyWorkloads(cluster, 'ingress-nginx').flatMap((workload) => {
    const installation = installedBy(cluster, workload, classes, taken);
    if (installation) taken.add(installation.door);
    return installation ?? [];
  });
  const controllers = unique(classes.map(({ body }) => body.spec.controller));
  const unseen = controllers
    .filter(
      (controller) =>
        USUAL_CONTROLLERS.test(controller) &&
        !seen.some((one) => one.controllerClass === controller),
    )
    .map((controller) => {
      const names = classes
        .filter(({ body }) => body.spec.controller === controller)
        .map(({ name }) => name);
      const own = names.find((name) => name === 'nginx') ?? names[0] ?? '';
      return { ...withDefaults(own), controllerClass: controller, annotationClasses: names };
    });
  return [...seen, ...unseen];
});

/** For a door that is not among the installations, the one that an Ingress's class name implies. */
export function installationAt(cluster: Cluster, door: Id): Installation {
  return (
    installations(cluster).find((one) => one.door === door) ?? withDefaults(parseId(door).name)
  );
}

function withDefaults(className: string): Installation {
  return {
    door: idOf('IngressClass', '', className),
    controllerClass: DEFAULT_CONTROLLER,
    annotationClasses: [className],
    flags: new Map(),
    config: configOf({}, LATEST_MINOR),
    validatesAnnotations: true,
  };
}

function installedBy(
  cluster: Cluster,
  workload: Workload,
  classes: ResourceOf<'IngressClass'>[],
  taken: Set<Id>,
): Installation | undefined {
  const containers = workload.pod.containers ?? [];
  const container = containers.find((one) => runs(one, IMAGE));
  if (!container) return undefined;
  const flags = flagsOf(container, workload);
  const version = parseImage(container.image).tag;
  const [, major, minorText] = /(\d+)\.(\d+)\.\d/.exec(version ?? '') ?? [];
  const minor = major === undefined ? LATEST_MINOR : major === '0' ? 0 : Number(minorText);
  const controllerClass = flags.get('controller-class') ?? DEFAULT_CONTROLLER;
  const annotationClass = flags.get('ingress-class') ?? 'nginx';
  const own = classes.filter(
    ({ id, body }) => body.spec.controller === controllerClass && !taken.has(id),
  );
  const { namespace, name } = parseQualified(flags.get('configmap') ?? '', workload.namespace);
  const configMap = cluster.get('ConfigMap', namespace, name);
  return {
    door: (own.find((one) => one.name === annotationClass) ?? own[0])?.id ?? workload.id,
    workload: workload.id,
    version,
    controllerClass,
    annotationClasses: [annotationClass],
    flags,
    argsField: `${workload.podField}.containers[${containers.indexOf(container)}].args`,
    config: configOf(configMap?.body.data ?? {}, minor),
    configMap: configMap?.id,
    validatesAnnotations: parseBool(flags.get('enable-annotation-validation')) ?? minor >= 12,
  };
}

export function isOn({ flags }: Installation, flag: string): boolean {
  return parseBool(flags.get(flag)) ?? false;
}

export const IMAGE =
  /(^|\/)ingress-nginx[/-]controller(-chroot)?$|(^|\/)nginx-ingress-controller(-chroot)?$|(^|\/)ingress-nginx$/;
