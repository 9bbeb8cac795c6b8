import { describe, expect, it } from 'vitest';
import { encodeCommandMessage, ReplyCollector } from '../../../src/translate/control/command-message.js';
import { command, request, typed } from '../../support/bus-tool.js';
import { installation } from './installation.js';

const type = (text: string) => command(126998, [typed(text)]);

function withClient(level = 'tuning') {
  const parts = installation({ toml: `control = "${level}"` });
  const envelope = { manufacturerCode: 2046, id: 1 };
  function send(text: string) {
    const collector = new ReplyCollector(envelope);
    parts.tool.send(126720, 35, encodeCommandMessage(envelope, text));
    const parts126720 = parts.tool.listen(8000).filter(({ pgn, dst }) => pgn === 126720 && dst === 9);
    return parts126720.map(({ data }) => collector.add(data)).at(-1);
  }
  return { ...parts, send };
}

describe('a command typed into installation description 2', () => {
  it('reaches the receiver, and its reply can be read there', () => {
    const { call, fetch, saved } = installation();
    expect(call(type('$jatt,hbias,1.5'))).toEqual(['$JATT,HBIAS,1.5', '126998: 0, 0 [0]']);
    call(type('$JATT,HBIAS'));
    expect(fetch(126998).installationDescription2).toMatch(/^\$>JATT,HBIAS,1\.50*$/);
    expect(saved.state.installation2).toBe('');
  });

  it.each([
    ['$JMASK,10', '0, 0 [0]', /^\$> accepted$/],
    ['$JSHOW', '0, 0 [0]', /^\$>JSHOW,.{59}\.\.\.$/],
    ['$JRESET', '3, 0 [4]', /^\$> denied: \$JRESET needs --control all$/],
    ['$JMASK,99', '0, 0 [3]', /^\$> invalid: .*0 to 60/],
  ])('%s is acknowledged %s', (text, codes, shown) => {
    const { call, fetch } = installation();
    expect(call(type(text)).at(-1)).toBe(`126998: ${codes}`);
    expect(fetch(126998).installationDescription2).toMatch(shown);
  });

  it('is not run again when a plotter saves the form with the reply in it', () => {
    const { call, saved } = installation();
    expect(call(command(126998, ['01 0401 4869', typed('$>JATT,HBIAS,1.5')]))).toEqual([
      '126998: 0, 0 [0 0]',
    ]);
    expect(saved.state).toMatchObject({ installation1: 'Hi', installation2: '' });
  });

  it('leaves the other description alone when it fails', () => {
    const { call, saved } = installation();
    expect(call(command(126998, ['01 0401 4869', typed('$JRESET')]))).toEqual(['126998: 3, 0 [2 4]']);
    expect(saved.state.installation1).toBe('');
  });

  it('is plain text without the dollar', () => {
    const { call, saved } = installation();
    expect(call(type('JRESET'))).toEqual(['126998: 0, 0 [0]']);
    expect(saved.state.installation2).toBe('JRESET');
  });
});

describe('the command message', () => {
  it('brings back a reply of many lines whole', () => {
    const { status, lines } = withClient().send('$JSHOW');
    expect(status).toBe('accepted');
    expect(lines.join().length).toBeGreaterThan(223);
    expect(lines.filter((line) => !line.startsWith('$>JSHOW'))).toEqual([]);
    expect(lines).toContain('$>JSHOW,MASK,5');
  });

  it("ignores a broadcast, and another maker's message", () => {
    const { tool, commands } = withClient();
    const before = commands.length;
    tool.send(126720, 255, encodeCommandMessage({ manufacturerCode: 2046, id: 1 }, '$JMASK,10'));
    tool.send(126720, 35, encodeCommandMessage({ manufacturerCode: 229, id: 1 }, '$JMASK,10'));
    expect(tool.listen(2000).filter(({ pgn }) => pgn === 126720)).toEqual([]);
    expect(commands).toHaveLength(before);
  });

  it('says when the receiver is silent', () => {
    const { send, receiver } = withClient();
    receiver.mute = true;
    expect(send('$JMASK,10')).toEqual({ status: 'timed-out', lines: ['the receiver did not answer'] });
  });
});

describe('the control level', () => {
  it.each([
    ['off', ['denied', 'denied', 'denied']],
    ['standard', ['denied', 'denied', 'denied']],
    ['tuning', ['accepted', 'accepted', 'denied']],
    ['all', ['accepted', 'accepted', 'accepted']],
  ])('%s decides on a query, a setting and silencing the receiver', (level, statuses) => {
    const { send } = withClient(level);
    expect(['$JI', '$JATT,HBIAS,2', '$JOFF'].map((text) => send(text).status)).toEqual(statuses);
  });

  it('standard allows the standard PGNs', () => {
    expect(withClient('standard').call(command(129538, ['01 D106']))).toEqual([
      '$JMASK,10',
      '129538: 0, 0 [0]',
    ]);
  });

  it('off changes nothing, and still answers requests', () => {
    const { call, fetch, tool, saved, bridge } = withClient('off');
    const before = saved.state;
    const asked = [
      request(129025, 0),
      request(126993, 1000),
      command(129538, ['01 D106']),
      command(60928, ['03 01']),
      command(127250, [], 5),
      type('Mast'),
    ];
    expect(asked.flatMap((data) => call(data))).toEqual([
      '129025: 0, 3 []',
      '126993: 0, 3 []',
      '129538: 3, 0 [4]',
      '60928: 3, 0 [4]',
      '127250: 3, 3 []',
      '126998: 3, 0 [4]',
    ]);
    tool.send(65240, 255, Uint8Array.of(...tool.messages[0].data, 80));
    expect(fetch(129538).svElevationMask).toBe(0.0873);
    expect([saved.state, bridge.node.address]).toEqual([before, 35]);
    expect(bridge.gate.log.entries.map(({ status }) => status)).toEqual(Array(7).fill('denied'));
  });

  it.each([
    '$jreset',
    '$JI\r\n$JRESET',
    '$JI$JRESET',
    '$JMASK,5\0$JRESET',
    '$JI,\x08\x08RESET',
    '$JMASK,5,$JOFF',
    '$JDIFF,OTHER',
    '$JRELAY,PORTB,$JRESET',
  ])('tuning lets nothing of %j through', (text) => {
    const { send, commands } = withClient();
    const before = commands.length;
    expect(send(text).status).toMatch(/denied|invalid/);
    expect(commands).toHaveLength(before);
  });
});

it('allows $JSAVE once a minute and 30 times a day', () => {
  const { send, bridge, clock } = withClient();
  expect(send('$JSAVE').status).toBe('accepted');
  expect(send('$jsave')).toEqual({ status: 'busy', lines: ['it wears flash memory: try again in 52 s'] });
  // The gate is given the times; the receiver need not live through them.
  const statuses = Array.from({ length: 31 }, (_, index) => {
    let status = 'sent';
    bridge.session.send = () => {};
    bridge.gate.run(
      '$JSAVE',
      'test',
      clock.nowMs + (index + 1) * 60_000,
      (result) => (status = result.status),
    );
    return status;
  });
  expect(statuses.indexOf('busy')).toBe(29);
});

it('logs each command with its sender, and no licence key', () => {
  const { send, notices } = withClient();
  for (const text of ['$JMASK,10', '$JMASK,10', `$JK,${'7'.repeat(56)}`, '$JKK,0123456789']) send(text);
  const logged = notices.filter(({ topic }) => topic === 'command').map(({ text }) => text);
  expect(logged).toEqual([
    '#1 from bus address 9: $JMASK,10: accepted',
    '#2 from bus address 9: $JMASK,10: accepted',
    expect.stringMatching(/^#3 from bus address 9: \$JK\D*: denied$/),
    '#4 from bus address 9: $JKK: invalid',
  ]);
});
