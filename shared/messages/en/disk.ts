export const disk = {
  'disk.full': 'The disk that holds {{folder}} is full. Free some space, then retry.',
  'disk.noRoom':
    '{{path}} needs {{size, bytes}}, but its disk has only {{free, bytes}} free. Free some space, then retry.',
  'disk.fileTooLarge': '{{path}} is larger than the file system of its disk allows.',
  'disk.readOnly': 'The disk that holds {{folder}} is read-only.',
  'disk.notFound': '{{path}} does not exist.',
  'disk.folderMissing':
    'The folder {{folder}} is missing. Reconnect its disk or create it, then retry.',
  'disk.rootChanged':
    'The disk that holds {{folder}} was unplugged, or the folder was replaced. Reconnect it, then retry.',
  'disk.readDenied': 'Permission to read {{path}} was denied.',
  'disk.writeDenied': 'Permission to write {{path}} was denied.',
  'disk.inUse': '{{path}} is in use by another program. Close that program, then retry.',
  'disk.inUseOrDenied':
    '{{path}} is in use by another program, or is protected. Close that program or check its permissions, then retry.',
  'disk.exists': '{{path}} already exists.',
  'disk.fileInTheWay': 'The folder {{path}} cannot be created because a file is in the way.',
  'disk.badName': 'The file system does not allow the name {{path}}.',
  'disk.noLinks': '{{path}} is a symbolic link, which the destination does not support.',
  'disk.linkLoop':
    '{{path}} is a symbolic link where a file was expected, or its links form a loop.',
  'disk.deviceFailed':
    'The disk that holds {{path}} reported an error ({{errno}}). It may be unplugged or damaged.',
  'disk.tooManyOpenFiles': 'Too many files are open, so {{path}} could not be opened.',
  'disk.readFailed': 'Could not read {{path}} (system error {{errno}}).',
  'disk.writeFailed': 'Could not write {{path}} (system error {{errno}}).',
  'disk.partChanged': 'Another program changed the partial file {{path}}.',
  'disk.inputTooLarge': '{{path}} is larger than {{limit, bytes}}.',
  'disk.notAbsolute': '"{{path}}" is not a full path.',
  'disk.nameOutsideFolder': '"{{name}}" is not a file name inside the chosen folder.',
  'disk.nameTooLong': 'A file name can have at most {{limit}} bytes.',
  'disk.nameAdapted':
    'The disk does not allow the name "{{name}}", so it was saved as "{{saved}}".',
  'disk.offloaded': '{{path}} is stored only in iCloud. Download it in the Finder, then retry.',
  'disk.skipped': 'Skipped: a file of this name already exists.',
  'verify.size': 'The file has {{size}} bytes, not the expected {{expected}}. It was not kept.',
  'verify.pieces':
    "{{bad}} of the file's {{total}} pieces do not match their checksums on any server.",
  'verify.checksum':
    "The file's {{algorithm}} checksum is {{actual}}, not the expected {{expected}}. It was not kept.",
  'verify.checksumOfExisting':
    "The file's {{algorithm}} checksum is {{actual}}, not the expected {{expected}}. The existing file has the same checksum.",
} as const;
