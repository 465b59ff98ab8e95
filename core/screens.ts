/** In the order of the sidebar and the View menu, whose shortcuts are 1 to 9, and then 0. */
export const SCREENS = [
  { title: 'Overview', path: '/', needs: 'issuer' },
  { title: 'Sites', path: '/sites', needs: 'issuer' },
  { title: 'Batches', path: '/batches', needs: 'issuer' },
  { title: 'Verify', path: '/verify', needs: 'verifier' },
  { title: 'People', path: '/people', needs: 'issuer' },
  { title: 'Cards', path: '/cards', needs: 'issuer' },
  { title: 'Conflicts', path: '/conflicts', needs: 'issuer' },
  { title: 'Formats', path: '/formats', needs: 'issuer' },
  { title: 'Print', path: '/print', needs: 'issuer' },
  { title: 'Settings', path: '/settings', needs: 'verifier' },
] as const;
