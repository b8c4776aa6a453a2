import { useEffect, useRef, useState } from 'react';
import { t } from '../../../text/translate.ts';

const MAX_DRAWN_PIXELS = 2000;

/** Draws on a canvas, so the page's content policy need not allow images from data. */
export function ImagePane({ label, base64 }: { label: string; base64: string | null }) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const [size, setSize] = useState<{ width: number; height: number } | 'unreadable'>();
  useEffect(() => {
    if (base64 === null) return;
    createImageBitmap(new Blob([bytesOf(base64)])).then(
      (image) => {
        const { width, height } = image;
        if (canvas.current) draw(image, canvas.current);
        image.close();
        setSize({ width, height });
      },
      () => setSize('unreadable'),
    );
  }, [base64]);
  if (base64 === null) return <div />;
  if (size === 'unreadable') return <p className="muted">{t('sync.compare.badImage')}</p>;
  return (
    <figure>
      <canvas ref={canvas} role="img" aria-label={label} hidden={!size} />
      <figcaption className="muted numeric">{size && t('sync.compare.pixels', size)}</figcaption>
    </figure>
  );
}

function bytesOf(base64: string): Uint8Array<ArrayBuffer> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}

function draw(image: ImageBitmap, canvas: HTMLCanvasElement): void {
  const scale = Math.min(1, MAX_DRAWN_PIXELS / Math.max(image.width, image.height));
  canvas.width = Math.ceil(image.width * scale);
  canvas.height = Math.ceil(image.height * scale);
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
}
