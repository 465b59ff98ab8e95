/** What the Chameleon's own client leaves on every card that it writes. */
export const PUBLIC_PASSWORD = 0x20206666n;
