/** In the order of the sidebar and the View menu, whose shortcuts are 1 to 9. */
export const SCREENS = [
  { title: 'Overview', path: '/' },
  { title: 'Sites', path: '/sites' },
  { title: 'Batches', path: '/batches' },
  { title: 'Verify', path: '/verify' },
  { title: 'Cards', path: '/cards' },
  { title: 'Conflicts', path: '/conflicts' },
  { title: 'Formats', path: '/formats' },
  { title: 'Print', path: '/print' },
  { title: 'Settings', path: '/settings' },
] as const;
