<script setup lang="ts">
import { onMounted, ref } from 'vue'
import {
  deleteContact,
  listContacts,
  refusalOf,
  saveContact,
  type Contact,
  type Draft,
  type Refusal,
} from './contacts'

const FIELDS = ['name', 'email', 'city'] as const
const BLANK: Draft = { name: '', email: '', city: '' }

const rows = ref<Contact[]>([])
const draft = ref<Draft | Contact>({ ...BLANK })
const refusal = ref<Refusal>()

function edit(contact: Draft | Contact) {
  draft.value = { ...contact }
  refusal.value = undefined
}

async function refresh(write?: Promise<unknown>) {
  try {
    if (await write) edit(BLANK)
    rows.value = await listContacts()
  } catch (error) {
    refusal.value = refusalOf(error)
  }
}

onMounted(refresh)
</script>

<template>
  <main>
    <h1>Contacts</h1>
    <form @submit.prevent="refresh(saveContact(draft))">
      <label v-for="field in FIELDS" :key="field">
        {{ field }}
        <input
          v-model="draft[field]"
          :name="field"
          :aria-invalid="refusal?.errors.some((one) => one.field === field)"
        />
      </label>
      <button type="submit">{{ 'id' in draft ? 'Save' : 'Add' }}</button>
      <button v-if="'id' in draft" type="button" @click="edit(BLANK)">Cancel</button>
    </form>
    <p role="alert">{{ refusal?.message }}</p>
    <table>
      <thead>
        <tr>
          <th>Name</th>
          <th>Email</th>
          <th>City</th>
          <td></td>
        </tr>
      </thead>
      <tbody>
        <tr v-for="row in rows" :key="row.id">
          <td v-for="field in FIELDS" :key="field">{{ row[field] }}</td>
          <td>
            <button @click="edit(row)">Edit</button>
            <button @click="refresh(deleteContact(row.id))">Delete</button>
          </td>
        </tr>
      </tbody>
    </table>
  </main>
</template>
