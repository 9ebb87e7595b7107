import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { addStyles } from '../ui/styles';
import { fromFrameSchema, type FromFrame, type Theme, type ToFrame } from './messages';
import css from './sandbox.part.css';

addStyles(css);

/** The app's end of one frame. It outlasts the frame's documents. */
export class FrameLink {
  element?: HTMLIFrameElement;
  /** How much smaller than life the frame is drawn. */
  scale = 1;
  private isPicking = false;

  post(message: ToFrame): void {
    this.element?.contentWindow?.postMessage(message, '*');
  }

  get hasFocus(): boolean {
    return document.activeElement === this.element;
  }

  pick(isOn: boolean): void {
    this.isPicking = isOn;
    this.post({ type: 'picking', isOn });
  }

  /** Whether the person has just clicked or typed in it, as opposed to a script acting alone. */
  get isInUse(): boolean {
    // While an element is being picked, a click does not move the focus.
    return (this.hasFocus || this.isPicking) && navigator.userActivation.isActive;
  }
}

interface FrameProps {
  link: FrameLink;
  /** From `frameSource`. Another one loads a new frame. */
  source: string;
  title: string;
  theme: Theme;
  /** The width that the content sees, scaled down to fit. Without it, the room that there is. */
  width?: number;
  /** The height that the content sees. Without it, the room that there is. */
  height?: number;
  onMessage: (message: FromFrame) => void;
}

/** An agent's HTML, with an origin of its own and no way out but messages to `onMessage`. */
export function SandboxFrame({
  link,
  source,
  title,
  theme,
  width,
  height,
  onMessage,
}: FrameProps): VNode {
  const room = useRef<HTMLDivElement>(null);
  const [roomWidth, setRoomWidth] = useState(Infinity);
  const [latest] = useState({ onMessage, source, key: 0 });
  latest.onMessage = onMessage;
  if (latest.source !== source) Object.assign(latest, { source, key: latest.key + 1 });

  useLayoutEffect(() => {
    const receive = (event: MessageEvent): void => {
      if (event.source === null || event.source !== link.element?.contentWindow) return;
      const { data: message } = fromFrameSchema.safeParse(event.data);
      if (message) latest.onMessage(message);
    };
    const observer = new ResizeObserver(([entry]) =>
      setRoomWidth(entry?.contentRect.width || Infinity),
    );
    if (room.current) observer.observe(room.current);
    addEventListener('message', receive);
    return () => {
      observer.disconnect();
      removeEventListener('message', receive);
    };
  }, []);

  const scale = (link.scale = width === undefined ? 1 : Math.min(1, roomWidth / width));
  return (
    <div ref={room} class="sandbox" style={{ height: height && `${Math.round(height * scale)}px` }}>
      <iframe
        key={latest.key}
        ref={(element) => void (link.element = element ?? link.element)}
        title={title}
        // Forms are allowed so that their `submit` event fires. The policy blocks the request.
        sandbox="allow-scripts allow-forms"
        referrerpolicy="no-referrer"
        srcdoc={source}
        style={{
          colorScheme: theme,
          width: width && `${width}px`,
          height: `${100 / scale}%`,
          scale: String(scale),
        }}
      />
    </div>
  );
}
