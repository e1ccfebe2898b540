require('fast-check').configureGlobal({ seed: 95 });

// What @grafana/ui needs of a browser and jsdom lacks.
if (typeof window !== 'undefined') {
  require('jest-canvas-mock');
  const ignore = () => {};
  window.matchMedia = () => ({ matches: false, addEventListener: ignore, removeEventListener: ignore });
  window.ResizeObserver = window.IntersectionObserver = class {
    observe() {}
    unobserve() {}
    disconnect() {}
  };
  Object.assign(window, {
    TextEncoder: require('node:util').TextEncoder,
    TextDecoder: require('node:util').TextDecoder,
    grafanaBootData: { settings: { featureToggles: {} }, user: {}, navTree: [] },
  });
}
