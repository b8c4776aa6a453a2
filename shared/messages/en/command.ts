export const command = {
  'command.unknownTask': 'There is no task {{id}}. "sluice list" shows them.',
  'command.cannotContinue':
    '{{path}} exists, and Sluice cannot verify and continue a file that it did not download. Use --on-conflict replace to download it again, or --on-conflict rename to keep both.',
  'rpc.emptySecret': 'The RPC secret cannot be empty.',
  'rpc.requestTooLarge': 'A request can have at most {{limit, bytes}}.',
  'rpc.notJson': 'The request is not valid JSON.',
  'rpc.damagedFile': '{{path}} is damaged. Delete it, and Sluice will create a new one.',
  'rpc.cannotListen': 'Cannot listen on port {{port}} of {{host}}: {{detail}}',
  'rpc.portInUse':
    'Cannot listen on port {{port}} of {{host}}: another program is using it. Choose another port.',
  'rpc.portForbidden':
    'Cannot listen on port {{port}} of {{host}}: the system does not allow it. Choose a port above 1023.',
  'rpc.noSuchAddress':
    'Cannot listen on port {{port}} of {{host}}: this computer has no such address.',
  'browser.notWebLink': 'Only http and https links can be sent to Sluice.',
  'browser.otherFile': 'The server gave Sluice a different file than it gave the browser.',
  'browser.alreadyAsking': 'Another pairing request is open in Sluice. Answer it first.',
  'browser.justRefused': 'The last pairing request was refused. Try again in 30 seconds.',
} as const;
