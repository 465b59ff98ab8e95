import './no-eval.ts';
import ui from '@nuxt/ui/vue-plugin';
import { createApp } from 'vue';
import AppShell from './shell/AppShell.vue';
import { keepFocus } from './shell/keep-focus.ts';
import { router } from './shell/router.ts';
import './style.css';

keepFocus();
createApp(AppShell).use(router).use(ui).mount('#app');
