import { initialize } from 'tablemock'
import { createApp } from 'vue'
import schema from '../schema.json'
import App from './App.vue'
import './style.css'

// Requests wait until the API is ready, so there is nothing to await.
if (import.meta.env.DEV) void initialize(schema, { delay: [50, 150] })

createApp(App).mount('#app')
