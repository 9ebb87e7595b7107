import { expect, it } from 'vitest';
import { forwardedAddress, networkAddresses } from '../../src/server/browser/addresses';
import { Guard } from '../../src/server/browser/guard';
import { Pairing } from '../../src/store/pairing';
import { browserCommand } from '../../src/workspace/browser';
import { useSandbox } from '../support/use-sandbox';
import { isLoopback } from '../../src/core/loopback';

it('tells loopback from names that only look like it', () => {
  const own = ['localhost', '127.0.0.1', '127.8.0.1', '::1', '[::1]', '::ffff:127.0.0.1'];
  const others = ['localhost.example', '127.0.0.1.example', '0.0.0.0', '::', '1127.0.0.1', ''];
  expect([...own, ...others].filter(isLoopback)).toEqual(own);
});

it('offers a phone the real network before those of containers', () => {
  const at = (address, more = {}) => [{ address, family: 'IPv4', internal: false, ...more }];
  const interfaces = {
    lo: at('127.0.0.1', { internal: true }),
    docker0: at('198.51.100.1'),
    unplugged: at('169.254.3.4'),
    wlan0: [...at('2001:db8::1', { family: 'IPv6' }), ...at('192.0.2.7')],
  };
  expect(networkAddresses(interfaces)).toEqual(['192.0.2.7', '198.51.100.1']);
});

it('takes only the web address of a tunnel', () => {
  const given = [' https://a.test ', 'https://u:p@a.test/proxy/1?x#y', 'a.test', 'file:///a'];
  expect(given.map(forwardedAddress)).toEqual([
    'https://a.test/',
    'https://a.test/proxy/1/',
    undefined,
    undefined,
  ]);
});

it("opens an address with each system's own program, and never through a shell", () => {
  expect(browserCommand({}, 'win32')[0]).toBe('rundll32');
  expect(browserCommand({}, 'darwin')).toEqual(['open']);
  expect(browserCommand({ DISPLAY: ':0' }, 'linux')).toEqual(['xdg-open']);
  expect(browserCommand({ BROWSER: '/a b/c' }, 'darwin')).toEqual(['/a b/c']);
  expect(browserCommand({}, 'linux')).toBeUndefined();
  expect(browserCommand({ SSH_CONNECTION: 'x' }, 'darwin')).toBeUndefined();
});

it('stops trying the tokens of another machine that has sent ten wrong ones', () => {
  const pairing = new Pairing(useSandbox({}).store.home);
  const guard = new Guard(pairing, () => []);
  const admit = (remoteAddress, token, inAddress?) => {
    const request = { socket: { remoteAddress }, headers: { authorization: `Bearer ${token}` } };
    try {
      return guard.admit(request, { setHeader() {} }, inAddress);
    } catch (error) {
      return error.status;
    }
  };
  for (let count = 0; count < 10; count++) expect(admit('192.0.2.1', 'wrong')).toBe(401);
  expect(admit('192.0.2.1', pairing.token())).toBe(429);
  expect(admit('192.0.2.2', pairing.token())).toBe('person');
  expect(admit('192.0.2.2', 'wrong', pairing.ticket(Date.now() - 1))).toBe(401);
  expect(admit('192.0.2.2', 'wrong', pairing.ticket())).toBe('person');
});
