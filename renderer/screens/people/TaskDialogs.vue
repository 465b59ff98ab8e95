<script setup lang="ts">
import { watch } from 'vue';
import { useRoute, useRouter } from 'vue-router';
import FoundDialog from '../cards/FoundDialog.vue';
import GiveDialog from '../cards/GiveDialog.vue';
import ReplaceDialog from '../cards/ReplaceDialog.vue';
import ReturnDialog from '../cards/ReturnDialog.vue';
import ReportDialog from '../custody/ReportDialog.vue';
import SiteDialog from '../sites/SiteDialog.vue';
import LeaveDialog from './LeaveDialog.vue';
import PersonDialog from './PersonDialog.vue';
import { task } from './tasks.ts';

const [route, router] = [useRoute(), useRouter()];
const close = (): void => void (task.value = undefined);

watch(() => route.fullPath, close);
</script>

<template>
  <GiveDialog
    v-if="task?.kind === 'give' || task?.kind === 'lend'"
    :person="task.person"
    :card="task.card"
    :lending="task.kind === 'lend'"
    @close="close"
  />
  <ReturnDialog v-else-if="task?.kind === 'return'" :card="task.card" @close="close" />
  <ReplaceDialog v-else-if="task?.kind === 'lost'" :card="task.card" @close="close" />
  <FoundDialog v-else-if="task?.kind === 'found'" :card="task.card" @close="close" />
  <LeaveDialog v-else-if="task?.kind === 'left'" :person="task.person" :card="task.card" @close="close" />
  <PersonDialog v-else-if="task?.kind === 'add'" @saved="router.push(`/people/${$event}`)" @close="close" />
  <ReportDialog v-else-if="task?.kind === 'report'" :site="task.site" @close="close" />
  <SiteDialog v-else-if="task?.kind === 'site'" :site="task.site" @close="close" />
</template>
