// The catalogue on baresip, on the scaled clock and on the real one, with as many workers on each.
import { configs, makeProject, profilesOf, timeRun } from './project.mjs';

const WORKERS = 2;
const unshare = ['unshare', ...(process.getuid() === 0 ? [] : ['--user', '--map-root-user']), '--net'];
const wrapper = [...unshare, 'sh', '-c', 'PATH="$PATH:/usr/sbin:/sbin" ip link set lo up && exec "$@"', 'sh'];

function runOn(clock) {
  const project = makeProject(configs.ims({ ue: 'baresip', seed: 'bench', declaration: { clock } }));
  const { seconds, output } = timeRun(project, { args: [`--maxWorkers=${WORKERS}`], wrapper });
  const profiles = profilesOf(project);
  if (!profiles.some(({ run }) => run?.clock === clock)) throw new Error(output);
  return { seconds, verdicts: profiles.map(({ id, verdict }) => `${id} ${verdict}`) };
}

export default function () {
  const [scaled, real] = ['scaled', 'real'].map(runOn);
  const differing = scaled.verdicts.filter((verdict) => !real.verdicts.includes(verdict));
  const ratio = real.seconds / scaled.seconds;
  return [
    {
      work: 'The catalogue on baresip, scaled clock',
      beside: 'The same on the real clock',
      ours: `${scaled.seconds.toFixed(1)} s`,
      theirs: `${real.seconds.toFixed(0)} s`,
      ratio: `${ratio.toFixed(1)}× faster, ${differing.length === 0 ? 'same verdicts' : `but ${differing.join(', ')}`}`,
      target: 'at least 20×, same verdicts',
      met: ratio >= 20 && differing.length === 0,
    },
  ];
}
