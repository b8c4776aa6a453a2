import { expect, test } from 'vitest';
import { isMeteredCost } from '../../main/desktop/system/metered.ts';

test.for([
  ['Unrestricted', 'False', 'False', false],
  ['Unknown', 'False', 'False', false],
  ['Fixed', 'False', 'False', true],
  ['Variable', 'False', 'False', true],
  ['Unrestricted', 'True', 'False', true],
  ['Unknown', 'False', 'True', true],
])('on Windows, cost %s, roaming %s, over the limit %s is metered: %s', (row) => {
  const [cost, roaming, over, isMetered] = row;
  const printed = `\r\n\r\nNetworkCostType : ${cost}\r\nRoaming         : ${roaming}\r\nOverDataLimit   : ${over}\r\n`;
  expect(isMeteredCost(printed)).toBe(isMetered);
});
