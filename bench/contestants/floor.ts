globalThis.contestant = {
  async start() {
    const controlled = new Promise((resolve) =>
      navigator.serviceWorker.addEventListener('controllerchange', resolve),
    )
    if (navigator.serviceWorker.controller) return
    await navigator.serviceWorker.register('/floor-sw.js')
    await controlled
  },
}
