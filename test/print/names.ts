/** Invented names, each with the font that should set it. */
export const NAMES = [
  { script: 'Chinese', name: '王小明', font: 'Noto Sans CJK SC' },
  { script: 'Korean', name: '김민준', font: 'Noto Sans CJK KR' },
  { script: 'Arabic', name: 'عبد السلام الهاشمي', font: 'DejaVu Sans' },
  { script: 'Hebrew', name: 'שרה בן דוד', font: 'DejaVu Sans' },
  { script: 'Hindi', name: 'क्षितिज द्विवेदी शर्मा', font: 'Noto Sans Devanagari' },
  { script: 'Thai', name: 'สมศักดิ์ น้ำเพชร', font: 'Noto Sans Thai' },
];
