import { ref } from 'vue';

/** The card in the drawer, which any screen can open. */
export const openCardId = ref<number>();
export const openCard = (id: number): void => void (openCardId.value = id);
