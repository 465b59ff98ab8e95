import { createRouter, createWebHashHistory } from 'vue-router';
import AllocateScreen from '../screens/batches/AllocateScreen.vue';
import BatchesScreen from '../screens/batches/BatchesScreen.vue';
import BatchScreen from '../screens/batches/BatchScreen.vue';
import CardsScreen from '../screens/cards/CardsScreen.vue';
import ConflictsScreen from '../screens/conflicts/ConflictsScreen.vue';
import StocktakeScreen from '../screens/custody/StocktakeScreen.vue';
import TodoScreen from '../screens/custody/TodoScreen.vue';
import FormatsScreen from '../screens/formats/FormatsScreen.vue';
import ImportScreen from '../screens/lists/ImportScreen.vue';
import OverviewScreen from '../screens/overview/OverviewScreen.vue';
import PeopleScreen from '../screens/people/PeopleScreen.vue';
import PersonScreen from '../screens/people/PersonScreen.vue';
import StaffListScreen from '../screens/people/StaffListScreen.vue';
import PrintScreen from '../screens/print/PrintScreen.vue';
import SettingsScreen from '../screens/upkeep/SettingsScreen.vue';
import SitesScreen from '../screens/sites/SitesScreen.vue';
import VerifyScreen from '../screens/desk/VerifyScreen.vue';

export const router = createRouter({
  history: createWebHashHistory(),
  routes: [
    { path: '/', component: OverviewScreen },
    { path: '/sites', component: SitesScreen },
    {
      path: '/sites/:id(\\d+)/smart-cards',
      component: () => import('../screens/smart-cards/SmartCardsScreen.vue'),
      props: (route) => ({ siteId: Number(route.params.id) }),
    },
    { path: '/batches', component: BatchesScreen },
    { path: '/batches/new', component: AllocateScreen },
    { path: '/batches/:id(\\d+)', component: BatchScreen, props: (route) => ({ id: Number(route.params.id) }) },
    { path: '/verify', component: VerifyScreen },
    { path: '/people', component: PeopleScreen },
    { path: '/people/import', component: StaffListScreen },
    { path: '/people/:id(\\d+)', component: PersonScreen, props: (route) => ({ id: Number(route.params.id) }) },
    { path: '/todo', component: TodoScreen },
    { path: '/stocktake', component: StocktakeScreen },
    { path: '/cards', component: CardsScreen },
    { path: '/import', component: ImportScreen },
    { path: '/conflicts', component: ConflictsScreen },
    { path: '/formats', component: FormatsScreen },
    { path: '/print', component: PrintScreen },
    { path: '/settings', component: SettingsScreen },
    { path: '/:other(.*)', redirect: '/' },
  ],
});
