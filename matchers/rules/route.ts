import { isIpAddress, sameHost, writeHostPort } from '../sip/host.ts';
import type { Uri } from '../sip/uri.ts';
import { equalRoutes } from './cancel.ts';
import { absences, type Evidence } from './evidence/evidence.ts';
import { rule } from './rule.ts';
import { contrast, unchecked, type Verdict } from './verdict.ts';

export function defaultPort(transport: string | undefined): number {
  return transport === 'tls' ? 5061 : 5060;
}

export function portOf(uri: Uri, transport?: string): number {
  return uri.port ?? defaultPort(uri.scheme === 'sips' ? 'tls' : transport);
}

function hasRoute({ message }: Evidence): boolean {
  return message.routes.length > 0;
}

function topRoute({ message }: Evidence): Uri {
  return message.routes[0]?.uri as Uri;
}

/** Whether a host is the P-CSCF at that address. No name is resolved, so a name has to be among `proxyNames`. */
function isProxy(host: string, address: string | undefined, names: readonly string[] | undefined): Verdict {
  if (isIpAddress(host)) return address ? sameHost(host, address) || contrast(address, host) : unchecked(absences.wire);
  if (!names) return unchecked(`What the name in the first Route resolves to is not known.`);
  return (
    names.some((name) => sameHost(name, host.replace(/\.$/, ''))) ||
    contrast(address ? [address, ...names] : names, host)
  );
}

export const sentToTopRoute = rule({
  id: 'sent-to-top-route',
  tags: ['RFC3261-8.1-38'],
  level: 'should',
  summary: 'A request with a Route is sent to the first hop that it names.',
  when: hasRoute,
  needs: ['wire'],
  judge: (evidence) => {
    const { destination, transport } = evidence.wire;
    const uri = topRoute(evidence);
    const host = isProxy(uri.params.get('maddr') ?? uri.host, destination.address, evidence.proxyNames);
    if (typeof host === 'object' && 'unchecked' in host) return host;
    // A name without a port may resolve to any (RFC 3263 §4.2), and a connection that is open may be used again.
    const anyPort = transport !== 'udp' || (uri.port === undefined && !isIpAddress(uri.host));
    if (host === true && (anyPort || portOf(uri) === destination.port)) return true;
    return contrast(writeHostPort(uri.host, uri.port), writeHostPort(destination.address, destination.port));
  },
});

const routePreloaded = rule({
  id: 'route-preloaded',
  tags: ['TS24229-5.1-398'],
  level: 'must',
  summary: 'A request outside a dialog has a preloaded Route, which starts with a loose router.',
  standard: 'ims',
  judge: ({ message: { routes } }) => routes[0]?.uri.params.has('lr') || contrast('a Route with lr', routes),
});

const routeStartsAtProxy = rule({
  id: 'route-starts-at-p-cscf',
  tags: ['TS24229-5.1-400'],
  level: 'must',
  summary: 'The first Route names the P-CSCF, by its address or its name.',
  standard: 'ims',
  when: hasRoute,
  judge: (evidence) => {
    const address = (evidence.registration?.wire ?? evidence.wire)?.destination.address;
    return isProxy(topRoute(evidence).host, address, evidence.proxyNames);
  },
});

const routeProxyPort = rule({
  id: 'route-p-cscf-port',
  authTags: { aka: ['TS24229-5.1-402'], digest: ['TS24229-5.1-403'] },
  level: 'must',
  summary:
    'The first Route has the server port of the P-CSCF: the protected one under AKA, else the one registered at.',
  standard: 'ims',
  when: hasRoute,
  needs: ['auth'],
  judge: (evidence) => {
    const { auth, establishedSa, registration, wire } = evidence;
    const uri = topRoute(evidence);
    const due = auth === 'aka' ? establishedSa?.server.portS : registration?.wire?.destination.port;
    if (due !== undefined) return portOf(uri, wire?.transport) === due || contrast(`port ${due}`, uri);
    return unchecked(auth === 'aka' ? absences.establishedSa : 'Where the UE registered is not known.');
  },
});

const routeFollowsServiceRoute = rule({
  id: 'route-follows-service-route',
  tags: ['TS24229-5.1-404'],
  level: 'must',
  summary: 'After the P-CSCF, Route holds the Service-Route of the latest registration.',
  standard: 'ims',
  needs: ['registration'],
  judge: ({ message, registration }) => equalRoutes(registration.serviceRoute, message.routes.slice(1)),
});

export const preloadedRouteRules = [
  routePreloaded,
  routeStartsAtProxy,
  routeProxyPort,
  routeFollowsServiceRoute,
  sentToTopRoute,
];
