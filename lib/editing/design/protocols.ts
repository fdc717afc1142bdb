import type { ServicePort } from '@/lib/objects/core/service-ports';

/** Protocols that an HTTP proxy can't forward: the words that name them, and their usual ports. */
const PROTOCOLS: [name: string, words: RegExp, ports: number[]][] = [
  ['PostgreSQL', /\b(postgres(ql)?|pgsql|pgbouncer)\b/, [5432, 6432]],
  ['MySQL', /\b(mysql|mariadb)\b/, [3306]],
  ['SQL Server', /\bmssql\b/, [1433]],
  ['MongoDB', /\bmongo(db)?\b/, [27017]],
  ['Cassandra', /\b(cassandra|cql)\b/, [9042]],
  ['Redis', /\b(redis|valkey)\b/, [6379, 26379]],
  ['Memcached', /\bmemcached?\b/, [11211]],
  ['Kafka', /\bkafka\b/, [9092]],
  ['ZooKeeper', /\bzookeeper\b/, [2181]],
  ['AMQP', /\bamqps?\b/, [5671, 5672]],
  ['MQTT', /\bmqtts?\b/, [1883, 8883]],
  ['NATS', /\bnats\b/, [4222]],
  ['SSH', /\b(ssh|sftp)\b/, [22]],
  ['FTP', /\bftps?\b/, [21]],
  ['SMTP', /\bsmtps?\b/, [25, 465, 587]],
  ['LDAP', /\bldaps?\b/, [389, 636]],
  ['DNS', /\bdns\b/, [53]],
  ['syslog', /\bsyslog\b/, [514, 6514]],
];

/** `redis-metrics` and `kafka-ui` are web servers beside the real thing. */
const WEB_WORDS = /\b(https?2?|h2c|grpc|wss?|web|ui|api|rest|admin|health|metrics|exporter)\b/;
const WEB_PORTS = [80, 443, 8080, 8443];

/** What a port seems to speak, where that is not HTTP. An unknown port gets the benefit of the doubt. */
export function foreignProtocol({ appProtocol, name, port }: ServicePort): string | undefined {
  const purpose = `${appProtocol ?? ''} ${name ?? ''}`.toLowerCase();
  if (WEB_WORDS.test(purpose) || WEB_PORTS.includes(port)) return undefined;
  const named = PROTOCOLS.find(([, words]) => words.test(purpose));
  return (named ?? PROTOCOLS.find(([, , ports]) => ports.includes(port)))?.[0];
}
