/** Advice, keyed by the flags that it answers, which are separated by spaces. */
type Advice = Record<string, string>;

const PROGRESS = 'Leave it out: a terminal always shows progress.';
const CERTIFICATES = 'Certificates are always checked. To trust another one, use --ca-file FILE.';
const LIMIT = 'Use --limit RATE, such as --limit 500K.';

/** For flags of curl, wget and aria2. */
const DOWNLOAD: Advice = {
  '-s': "For curl's silent mode, use --quiet. For aria2's split, use -x N.",
  '--silent --no-verbose --no-progress-meter': 'Use --quiet.',
  '-S --show-error -f --fail':
    'Leave it out: an HTTP error is always reported and fails the download.',
  '-# --progress-bar --progress --show-progress': PROGRESS,
  '-C --continue-at': 'Use -c, or repeat the command: it resumes where it stopped.',
  '-J --remote-header-name --content-disposition':
    "Leave out this option and -O: by default, the file gets the server's name.",
  '--remote-name-all': 'Use -O, which applies to every link.',
  '-P --directory-prefix --output-dir': 'Use -d DIR.',
  '--create-dirs': 'Leave it out: missing folders are always created.',
  '--input-file -M --metalink-file': 'Use -i FILE.',
  '-k --insecure --no-check-certificate --check-certificate': CERTIFICATES,
  '--ca-certificate': 'Use --ca-file FILE.',
  '-A -U': 'Use --user-agent TEXT.',
  '-e --referrer': 'Use --referer URL.',
  '-b --cookie --load-cookies': "Use --cookies FILE, or -H 'Cookie: NAME=VALUE'.",
  '--password --http-user --http-password --http-passwd --ftp-user --ftp-password --ask-password':
    'Use --user NAME[:PASSWORD].',
  '--oauth2-bearer': 'Use --bearer TOKEN.',
  '--netrc': 'Leave it out: ~/.netrc is read by default.',
  '-n': "To preview, use --dry-run. For wget's no-clobber, use --on-conflict skip.",
  '--all-proxy --http-proxy --https-proxy --socks5 --socks5-hostname': 'Use --proxy URL.',
  '--no-proxy --noproxy': 'Use --proxy direct.',
  '--limit-rate --max-download-limit --max-overall-download-limit': LIMIT,
  '-Y --speed-limit': 'Use --lowest-speed-limit RATE.',
  '-t --tries --retry --max-tries': 'Use --retries N.',
  '--retry-delay --waitretry': 'Use --retry-wait SECONDS.',
  '-T --connect-timeout --read-timeout': 'Use --timeout SECONDS. To upload, use "sluice copy".',
  '--upload-file': 'To upload, use "sluice copy".',
  '--split --max-connection-per-server': 'Use -x N.',
  '-Z --parallel --parallel-max --max-concurrent-downloads': 'Use -j N.',
  '--no-clobber': 'Use --on-conflict skip.',
  '--allow-overwrite --clobber': 'Use --on-conflict replace.',
  '-N --timestamping': 'Use --skip-known to skip links that were downloaded before.',
  '-g --globoff': 'Use --no-patterns.',
  '-r --recursive -m --no-parent': 'Use "sluice grab URL --depth N --pick all".',
  '-X --request --data --post-data -F --form -I --head':
    'Sluice only downloads files. Use curl for other requests.',
};

const ALWAYS_ARCHIVE = 'Leave it out: subfolders, times and permissions are always copied.';

/** For flags of rsync, cp and scp. */
const TRANSFER: Advice = {
  '-a --archive -r -R --recursive -t --times -p --perms --preserve': ALWAYS_ARCHIVE,
  '-z --compress': 'Leave it out: Sluice has no compression option.',
  '--progress --info --stats --human-readable': PROGRESS,
  '-P --partial --append --append-verify':
    'Leave it out: repeating the command resumes it. Give a port as sftp://HOST:PORT/PATH.',
  '-e --rsh --port':
    'Write the server as sftp://USER@HOST:PORT/PATH, or set it up in ~/.ssh/config.',
  '--bwlimit': LIMIT,
  '--remove-source-files': 'Sluice does not move files. Delete the originals after the copy.',
};

const DELETE_FLAGS = '--delete --del --delete-before --delete-during --delete-after --mirror';

const SYNC: Advice = {
  ...TRANSFER,
  [DELETE_FLAGS]: 'Use --mode mirror, which deletes from B what is not in A.',
  '-u --update': 'Leave it out: the default mode copies only new and newer files.',
  '-c': 'Use --checksum.',
  '--exclude-from': 'Give each pattern with --exclude PATTERN. "sluice pairs save" remembers them.',
  '--include --include-from --filter -f':
    "Use --exclude with .gitignore patterns, where '!PATTERN' includes a file again.",
  '-b --backup --backup-dir':
    'Leave it out: replaced and deleted files are kept in .sluice/versions/.',
  '-i --itemize-changes --list-only': 'Use --dry-run to list the changes.',
};

const COPY: Advice = {
  ...TRANSFER,
  [DELETE_FLAGS]: 'Use "sluice sync A B --mode mirror".',
  '-u --update': 'Use "sluice sync A B", which copies only new and newer files.',
  '--exclude --exclude-from --include': 'Use "sluice sync A B --exclude PATTERN".',
  '--dry-run': 'Use "sluice sync A B --dry-run".',
  '-n --no-clobber --ignore-existing': 'Use --on-conflict skip.',
  '-f --force': 'Use --on-conflict replace.',
};

const ALL: Advice = { '-a --all': 'Write "all" instead of the IDs.' };

export const FLAG_ADVICE: Record<string, Advice> = {
  get: DOWNLOAD,
  sync: SYNC,
  copy: COPY,
  pause: ALL,
  resume: ALL,
  retry: ALL,
};

/** What other tools call Sluice's commands. */
export const COMMAND_SYNONYMS: Record<string, string> = {
  get: 'download dl fetch add wget curl',
  copy: 'cp scp upload put',
  sync: 'rsync mirror backup',
  list: 'status ps queue tasks',
  pause: 'stop',
  resume: 'continue unpause',
  remove: 'rm delete del',
  settings: 'config set',
  serve: 'daemon',
  '--version': 'version',
};
