import { expect, it } from 'vitest';
import { acknowledges } from '../../support/bus-tool.js';
import { toHex } from '../../support/bytes.js';
import { capturedRequests, describeAnswers, expectedAnswers } from '../../support/captured-requests.js';
import { captures, describeWith } from '../../support/needs.js';
import { installation } from './installation.js';

describeWith([captures], 'recorded requests, replayed at our address', () => {
  it.each([
    ['scx20-setting-tool-start.raw', 13],
    ['scx20-setting-tool-pgn-127251-200ms.raw', 1],
    ['scx20-setting-tool-pgn-130578to130846-off.raw', 5],
    ['sample-single.raw.txt', 154],
    ['dirona-actisense-serial.raw', 70],
  ])('%s gets the right answer to each of its %d', (name, count) => {
    const { tool } = installation({ paced: true });
    const requests = capturedRequests(name, 35);
    expect(requests).toHaveLength(count);
    for (const asked of requests) {
      tool.send(asked.pgn, asked.dst, asked.data, asked.src);
      expect(describeAnswers(tool.listen(500)), toHex(asked.data)).toEqual(expectedAnswers(asked));
    }
  });

  it("answers the whole burst with which the SCX-20's setting tool starts", () => {
    const { tool } = installation();
    const requests = capturedRequests('scx20-setting-tool-start.raw', 35).filter(({ pgn }) => pgn === 126208);
    for (const { pgn, dst, data, src } of requests) tool.send(pgn, dst, data, src);
    expect(acknowledges(tool.listen(200))).toHaveLength(8);
  });

  it('sends 127251 every 200 ms when that tool says so', () => {
    const { call, rateHz } = installation();
    call(capturedRequests('scx20-setting-tool-pgn-127251-200ms.raw', 35)[0].data);
    expect(rateHz(127251)).toBeCloseTo(5, 0);
  });
});
