import type { Template } from './template';

export const animation: Template = {
  name: 'animation',
  text: `title: Animation
subtitle: The timing, easing and distance of an entrance
selector: .item
replay: true
controls:
  - { id: duration, type: slider, min: 50, max: 1500, step: 10, unit: ms, default: 400, property: animation-duration }
  - { id: easing, type: easing, default: ease-out, property: animation-timing-function }
  - { id: stagger, type: slider, min: 0, max: 300, step: 5, unit: ms, default: 60, property: --stagger, help: The delay from one item to the next }
  - { id: distance, group: Starts from, advanced: true, type: slider, min: -80, max: 80, unit: px, default: 24, property: --distance }
  - { id: scale, group: Starts from, advanced: true, type: slider, min: 0.5, max: 1.2, step: 0.01, default: 1, property: --scale }
  - { id: opacity, group: Starts from, advanced: true, type: slider, min: 0, max: 1, step: 0.05, default: 0, property: --opacity }
presets:
  - { name: Snappy, values: { duration: 180, easing: "cubic-bezier(0.2, 0, 0, 1)", stagger: 25, distance: 10 } }
  - { name: Gentle, values: { duration: 800, easing: ease-in-out, stagger: 140, distance: 16 } }
  - { name: Springy, values: { duration: 520, easing: "cubic-bezier(0.3, 1.6, 0.5, 1)", distance: 40, scale: 0.85 } }
  - { name: Fade only, values: { duration: 300, easing: linear, stagger: 0, distance: 0 } }
html: |
  <div class="item" style="--n: 0"><b>Build passed</b><span>main, a minute ago</span></div>
  <div class="item" style="--n: 1"><b>Preview is live</b><span>3 pages changed</span></div>
  <div class="item" style="--n: 2"><b>Review requested</b><span>12 files</span></div>
css: |
  body { display: grid; grid-template-columns: min(100%, 280px); place-content: center; gap: 10px; overflow: hidden; background: light-dark(#f3f4f6, #16181d); }
  .item {
    display: grid;
    padding: 12px 16px;
    border-radius: 10px;
    background: light-dark(#fff, #2a2e38);
    box-shadow: 0 2px 10px #0002;
    animation: enter var(--duration) var(--easing) calc(var(--n) * var(--stagger)) both;
  }
  .item span { font-size: 0.9em; opacity: 0.75; }
  @keyframes enter {
    from { opacity: var(--opacity); translate: 0 var(--distance); scale: var(--scale); }
  }
`,
};
