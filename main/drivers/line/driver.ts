import type { Driver } from '../device.ts';
import { Link } from '../link.ts';
import type { Profile } from './profiles.ts';

const LOOK_MS = 200;

export function lineDriver(profile: Profile, baud = 9600): Driver {
  return {
    baud,
    async open(wire, options) {
      const link = new Link('reader', wire, profile.framer(options));
      return {
        firmware: 'not reported',
        advice: profile.advice,
        drain: () => Promise.resolve(link.discardQueued()),
        read: async () => (await link.wait(LOOK_MS, (sighting) => [sighting])) ?? [],
      };
    },
    simulate(wire, antenna, options) {
      antenna.onCard((signal) => {
        const bytes = profile.send(signal, options);
        if (bytes) wire.write(bytes);
      });
    },
  };
}
