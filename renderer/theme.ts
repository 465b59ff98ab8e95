export const theme = {
  colors: { primary: 'sky', neutral: 'zinc', success: 'emerald', warning: 'amber', error: 'red' },
  button: { slots: { base: 'cursor-pointer' } },
  formField: { slots: { label: 'text-toned', help: 'mt-1 text-xs' } },
};
