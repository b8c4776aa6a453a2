/** Formats that are never HTML. `.doc` and `.xls` are left out, since sites export HTML as those. */
const BINARY_EXTENSIONS = new Set(
  [
    'zip zipx rar 7z tar gz tgz bz2 tbz tbz2 xz txz zst tzst lz lz4 lzma br cab arj cpio',
    'iso img dmg vhd vhdx vmdk vdi qcow2 ova wim bin rom',
    'exe msi msix appx dll so deb rpm apk xapk aab ipa pkg appimage snap flatpak',
    'jar war whl gem crate nupkg vsix crx xpi conda wasm torrent',
    'mp4 m4v mkv webm avi mov wmv flv mpg mpeg m2ts ts ogv 3gp vob',
    'mp3 m4a m4b aac flac wav ogg oga opus wma aiff ape',
    'jpg jpeg png gif webp avif heic bmp tif tiff psd dng',
    'pdf epub mobi azw3 djvu cbz cbr docx xlsx pptx odt ods odp ttf otf woff woff2',
    'sqlite db parquet npy npz h5 hdf5 pt pth ckpt onnx gguf safetensors pkl',
  ].flatMap((group) => group.split(' ')),
);

/** Whether a name promises an archive, a video or another binary file, or a numbered part of one. */
export function isBinaryName(name: string): boolean {
  const extension = /\.([a-z\d]{2,11})(?:\.\d{3})?$/i.exec(name)?.[1]?.toLowerCase() ?? '';
  return BINARY_EXTENSIONS.has(extension) || /^[rz]\d\d$/.test(extension);
}
