import { initialize } from 'tablemock'
import schema from '../../schema.json'

export const environment = { apiUrl: '/api' }

// Requests wait until the API is ready, so there is nothing to await.
void initialize(schema, { baseUrl: environment.apiUrl, responses: 'plain' })
