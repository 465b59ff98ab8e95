<script setup lang="ts">
import { computed, onMounted, onScopeDispose, ref, shallowRef, useTemplateRef, watch, watchPostEffect } from 'vue';
import { present } from '#core/collections';
import type { Rectangle } from '#core/print/geometry';
import { PHOTO_LIMITS, photoCrop } from '#core/print/photo';
import type { Pair } from '#core/print/stock';
import type { NamedFile } from '#core/report';
import { call } from '../../api/client.ts';
import { useAction } from '../../api/feedback.ts';
import { readFile } from '../../api/files.ts';
import ChoiceField from '../../components/ChoiceField.vue';
import FileButton from '../../components/FileButton.vue';
import NoticeBox from '../../components/NoticeBox.vue';
import PlainButton from '../../components/PlainButton.vue';
import { bitmapOf, croppedFile, paint, quarterTurned } from './bitmaps.ts';
import { useCamera } from './camera.ts';
import CropStage from './CropStage.vue';

const props = defineProps<{ personId: number; name?: string; current?: string | null; dropped?: File }>();
const emit = defineEmits<{ close: [] }>();

const [camera, action] = [useCamera(), useAction()];
const [video, canvas] = [useTemplateRef<HTMLVideoElement>('video'), useTemplateRef<HTMLCanvasElement>('canvas')];
const picture = shallowRef<ImageBitmap>();
const size = ref<Pair>([640, 480]);
const crop = ref<Rectangle>(photoCrop(...size.value));
const [isFilming, isRemoving] = [ref(false), ref(false)];
const cameras = computed(() => camera.devices.map(({ deviceId, label }) => [deviceId, label] as const));

function fit(width: number, height: number): void {
  [size.value, crop.value] = [[width, height], photoCrop(width, height)];
}

function show(bitmap: ImageBitmap): void {
  camera.stop();
  picture.value = bitmap;
  fit(bitmap.width, bitmap.height);
}

/** The service looks first: a browser would unpack a picture of any size, and show half of a damaged one. */
async function open(file: NamedFile): Promise<void> {
  await call('photos.check', { file });
  show(await bitmapOf(file));
}

function receive(file: File | undefined): void {
  if (file) void action.run(async () => open(await readFile(file, PHOTO_LIMITS.bytes)));
  else action.error = 'That is not a picture file. Drop or paste a JPEG or PNG.';
}

async function film(deviceId?: string): Promise<void> {
  isFilming.value = false;
  if (await action.run(() => camera.start(deviceId))) picture.value = undefined;
}

function onFirstFrame(): void {
  const { videoWidth, videoHeight } = present(video.value);
  if (videoWidth !== size.value[0] || videoHeight !== size.value[1]) fit(videoWidth, videoHeight);
  isFilming.value = true;
}

async function take(): Promise<void> {
  picture.value = await createImageBitmap(present(video.value));
  camera.stop();
}

async function finish(work: () => Promise<unknown>): Promise<void> {
  if (await action.run(work)) emit('close');
}

const save = async (): Promise<void> =>
  call('photos.set', { personId: props.personId, file: await croppedFile(present(picture.value), crop.value) });

const onPaste = ({ clipboardData }: ClipboardEvent): void => receive(clipboardData?.files[0]);
document.addEventListener('paste', onPaste);
onScopeDispose(() => [document.removeEventListener('paste', onPaste), picture.value?.close()]);
onMounted(() => props.dropped && receive(props.dropped));
watch(picture, (_, replaced) => replaced?.close());
watchPostEffect(() => canvas.value && picture.value && paint(canvas.value, picture.value));
</script>

<template>
  <UModal
    open
    :title="name ? `Photo of ${name}` : 'Photo'"
    description="Fit the head to the oval, with the eyes level with its marks."
    :close="false"
    @update:open="emit('close')"
  >
    <template #body>
      <div class="flex flex-col gap-3" @dragover.prevent @drop.prevent.stop="receive($event.dataTransfer?.files[0])">
        <CropStage v-if="camera.stream || picture" v-model="crop" :size="size">
          <video
            v-if="camera.stream"
            ref="video"
            :srcObject.prop="camera.stream"
            autoplay
            muted
            @loadeddata="onFirstFrame"
          />
          <canvas v-else ref="canvas" />
          <template #tools>
            <ChoiceField
              v-if="camera.stream && cameras.length > 1"
              :model-value="camera.deviceId"
              label="Camera"
              hide-label
              :choices="cameras"
              class="w-48"
              @update:model-value="film"
            />
            <PlainButton
              v-if="picture && !camera.stream"
              small
              icon="i-lucide-rotate-cw"
              label="Turn"
              @click="show(quarterTurned(picture))"
            />
          </template>
        </CropStage>
        <div
          v-else
          class="flex h-[360px] flex-col items-center justify-center gap-3 rounded-lg border border-dashed border-accented bg-muted"
        >
          <img v-if="current" :src="current" alt="The present photo" class="h-60 rounded-md" />
          <UIcon v-else name="i-lucide-image-plus" class="size-10 text-dimmed" />
          <p class="text-muted">Drop or paste a JPEG or PNG here.</p>
          <PlainButton
            v-if="current && !isRemoving"
            small
            icon="i-lucide-trash-2"
            label="Remove photo"
            @click="isRemoving = true"
          />
          <UButton
            v-else-if="current"
            size="sm"
            color="error"
            label="Remove it for good"
            @click="finish(() => call('photos.remove', { personId }))"
          />
        </div>
        <NoticeBox v-if="action.error" tone="error">{{ action.error }}</NoticeBox>
        <div class="flex gap-2">
          <PlainButton v-if="!camera.stream" label="Use camera" icon="i-lucide-camera" @click="film()" />
          <FileButton
            label="Choose file"
            accept="image/jpeg,image/png"
            :largest="PHOTO_LIMITS.bytes"
            :use="(file) => action.run(() => open(file))"
          />
          <UButton label="Cancel" color="neutral" variant="ghost" class="ml-auto" @click="emit('close')" />
          <UButton
            :label="camera.stream ? 'Take photo' : 'Save photo'"
            :disabled="camera.stream ? !isFilming : !picture"
            :loading="action.busy"
            @click="camera.stream ? action.run(take) : finish(save)"
          />
        </div>
      </div>
    </template>
  </UModal>
</template>
