export const command = {
  'command.unknownTask': 'There is no task {{id}}. "sluice list" shows them.',
  'rpc.emptySecret': 'The RPC secret cannot be empty.',
  'rpc.requestTooLarge': 'A request can have at most {{limit, bytes}}.',
  'rpc.notJson': 'Sluice cannot use the request. It is not JSON.',
  'rpc.damagedFile': '{{path}} is damaged. Delete it, and Sluice makes a new one.',
  'rpc.cannotListen': 'Cannot listen on port {{port}} of {{host}}: {{detail}}',
  'rpc.portInUse':
    'Cannot listen on port {{port}} of {{host}}: another program is using it. Choose another port.',
  'rpc.portForbidden':
    'Cannot listen on port {{port}} of {{host}}: the system does not allow it. Choose a port above 1023.',
  'rpc.noSuchAddress':
    'Cannot listen on port {{port}} of {{host}}: this computer has no such address.',
  'browser.notWebLink': 'Only http and https links can be handed over.',
  'browser.otherFile': 'The server does not offer Sluice the same file.',
  'browser.alreadyAsking': 'Sluice is already asking about a browser. Answer that first.',
  'browser.justRefused': 'The last request was refused. Try again in half a minute.',
} as const;
