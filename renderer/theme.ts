const smallIcons = { leadingIcon: 'size-4', trailingIcon: 'size-4' };

export const theme = {
  colors: { primary: 'sky', neutral: 'zinc', success: 'emerald', warning: 'amber', error: 'red' },
  button: {
    slots: { base: 'cursor-pointer disabled:opacity-45 aria-disabled:opacity-45' },
    variants: { size: { md: smallIcons } },
    // The library's own hover is too pale for white text.
    compoundVariants: [
      { color: 'primary', variant: 'solid', class: 'hover:bg-primary/90' },
      { color: 'error', variant: 'solid', class: 'hover:bg-error/90' },
    ],
  },
  input: { variants: { size: { md: smallIcons } } },
  select: { variants: { size: { md: smallIcons } } },
  formField: { slots: { label: 'text-toned', help: 'mt-1 text-xs' } },
};
