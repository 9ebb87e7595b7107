import type { VNode } from 'preact';
import { bezier, curveOf, EASINGS } from '../../../src/core/rigs/model';
import { TypedValue, type InputProps } from './inputs';

/** The drawing, in its own units. The curve can overshoot by `SPARE` at either end. */
const [WIDTH, HEIGHT, MARGIN] = [200, 130, 10];
const SPARE = 0.65;
const KEY_STEP = 0.05;
const ARROWS: Record<string, [number, number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

const across = (time: number): number => MARGIN + time * (WIDTH - 2 * MARGIN);
const down = (progress: number): number => ((1 + SPARE - progress) / (1 + 2 * SPARE)) * HEIGHT;
const within = (value: number, least: number, most: number): number =>
  Math.round(Math.min(most, Math.max(least, value)) * 100) / 100;

/** A named easing or a curve of one's own, whose two handles move by pointer or arrow keys. */
export function EasingInput(props: InputProps): VNode {
  const { name, value, onChange } = props;
  const points = curveOf(value) ?? [0, 0, 1, 1];
  const [x1 = 0, y1 = 0, x2 = 1, y2 = 1] = points;
  const move = (handle: number, time: number, progress: number): void =>
    onChange(
      bezier(
        points
          .with(2 * handle, within(time, 0, 1))
          .with(2 * handle + 1, within(progress, -SPARE + 0.05, 1 + SPARE - 0.05)),
      ),
    );

  const handle = (index: number, time: number, progress: number): VNode => (
    <g>
      <line x1={across(index)} y1={down(index)} x2={across(time)} y2={down(progress)} />
      <circle
        cx={across(time)}
        cy={down(within(progress, -SPARE, 1 + SPARE))}
        r={6}
        tabindex={0}
        role="slider"
        aria-label={`${name}, ${index === 0 ? 'first' : 'second'} handle`}
        aria-valuemin={0}
        aria-valuemax={1}
        aria-valuenow={time}
        aria-valuetext={`${time}, ${progress}`}
        onPointerDown={({ currentTarget, pointerId }) => currentTarget.setPointerCapture(pointerId)}
        onPointerMove={({ currentTarget, pointerId, clientX, clientY }) => {
          if (!currentTarget.hasPointerCapture(pointerId)) return;
          const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(
            currentTarget.getScreenCTM()?.inverse(),
          );
          move(
            index,
            (x - MARGIN) / (WIDTH - 2 * MARGIN),
            1 + SPARE - (y / HEIGHT) * (1 + 2 * SPARE),
          );
        }}
        onKeyDown={(event) => {
          const [right, up] = ARROWS[event.key] ?? [];
          if (right === undefined || up === undefined) return;
          event.preventDefault();
          move(index, time + right * KEY_STEP, progress + up * KEY_STEP);
        }}
      />
    </g>
  );
  const isNamed = Object.hasOwn(EASINGS, value);
  return (
    <>
      <select
        aria-label={name}
        value={isNamed ? value : ''}
        onChange={({ currentTarget }) => onChange(currentTarget.value || bezier(points))}
      >
        {Object.keys(EASINGS).map((word) => (
          <option key={word}>{word}</option>
        ))}
        <option value="">custom</option>
      </select>
      <svg
        class="rig-curve"
        viewBox={`0 0 ${WIDTH} ${HEIGHT}`}
        role="group"
        aria-label={`${name}, as a curve`}
      >
        <rect x={across(0)} y={down(1)} width={across(1) - across(0)} height={down(0) - down(1)} />
        <path
          d={`M${across(0)} ${down(0)}C${across(x1)} ${down(y1)} ${across(x2)} ${down(y2)} ${across(1)} ${down(1)}`}
        />
        {handle(0, x1, y1)}
        {handle(1, x2, y2)}
      </svg>
      <TypedValue {...props} type="text" name={`${name}, as text`} shown={bezier(points)} />
    </>
  );
}
